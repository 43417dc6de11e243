import { codePointBefore, widthOf } from "../java/characters.js";
import { Instruction, Op, type Program } from "./program.js";

const FAILED = -1;
const MAX_CHOICES = 2_000_000;
const UNDO = new Instruction(Op.Accept);

/**
 * Counted rather than timed, so that a text has the same fate on every machine. It leaves room for patterns that
 * search anew from each character, up to about a second's work.
 */
function stepsAllowed(length: number): number {
  return Math.min(2_000_000 + 200 * length ** 2, 50_000_000) + 100 * length;
}

/**
 * A backtracking matcher that takes Java's choices. JavaScript's own differs in captures inside loops, in
 * backreferences and in empty rounds; it lacks atomic groups and scoped flags, and nothing can stop it when it runs away.
 */
export class Matcher {
  /** After a successful `find`, group `n` spans from register `2n` to register `2n + 1`, or both are -1. */
  readonly registers: Int32Array;
  private text = "";
  private lastEnd = 0;
  private searchFrom = 0;
  private mustReachEnd = false;
  private stepsLeft = 0;
  /** The choices not yet tried: an instruction with an offset and a bound, or `UNDO` with a register and its value. */
  private readonly choices: Instruction[] = [];
  private readonly operands: number[] = [];
  private choiceCount = 0;
  /** Offsets at which another round of a loop is known to fail, by the loop's register. */
  private readonly failedRounds = new Map<number, Set<number>>();

  constructor(
    private readonly program: Program,
    private readonly runaway: () => Error,
  ) {
    this.registers = new Int32Array(program.registerCount);
  }

  reset(text: string): void {
    this.text = text;
    this.lastEnd = 0;
    this.searchFrom = 0;
    this.stepsLeft = stepsAllowed(text.length);
  }

  /** Finds the next match. */
  find(): boolean {
    const { text, registers } = this;
    const { entry, asciiStarts } = this.program;
    this.beginSearch(false);
    for (let start = this.searchFrom; start <= text.length; start++) {
      if (asciiStarts !== undefined) {
        if (start === text.length) break;
        const unit = text.charCodeAt(start);
        if (unit < 0x80 && asciiStarts[unit] === 0) continue;
      }
      const end = this.run(entry, start, true);
      if (end !== FAILED) {
        registers[0] = start;
        registers[1] = end;
        this.lastEnd = end;
        this.searchFrom = end === start ? end + 1 : end;
        return true;
      }
      if (start < text.length && (text.codePointAt(start) as number) > 0xffff) start++;
    }
    return false;
  }

  matchesWhole(): boolean {
    this.beginSearch(true);
    return this.run(this.program.entry, 0, true) !== FAILED;
  }

  private beginSearch(mustReachEnd: boolean): void {
    this.mustReachEnd = mustReachEnd;
    this.choiceCount = 0;
    for (let register = 2 * this.program.groupCount + 1; register > 1; register--) this.registers[register] = -1;
    if (this.failedRounds.size > 0) this.failedRounds.clear();
  }

  /** The offset at which the instructions accept, or `FAILED`. Like Java, a success keeps its captures for good. */
  private run(entry: Instruction, start: number, isWholePattern: boolean): number {
    const floor = this.choiceCount;
    let step = entry;
    let at = start;
    for (;;) {
      if (--this.stepsLeft < 0) throw this.runaway();
      if (step.op === Op.Accept && !(isWholePattern && this.mustReachEnd && at < this.text.length)) {
        this.choiceCount = floor;
        return at;
      }
      if (step.op === Op.Fork) {
        this.push(step, at, 0);
        step = step.body;
      } else if (step.op === Op.Loop) step = this.loop(step, at);
      else {
        at = this.advance(step, at);
        step = step.next;
      }
      if (at !== FAILED) continue;
      if (!this.undoToChoice(floor)) return FAILED;
      const choice = this.choices[--this.choiceCount];
      at = this.resumedOffset(choice);
      step = choice.op === Op.Loop ? this.resumeLoop(choice, at) : choice.next;
    }
  }

  /** The offset after an instruction that has one successor, or `FAILED`. */
  private advance(step: Instruction, at: number): number {
    switch (step.op) {
      case Op.Character:
        return this.afterCharacter(step, at);
      case Op.Run:
        return this.afterRun(step, at);
      case Op.Mark:
        this.write(step.register, at);
        return at;
      case Op.Capture:
        this.write(2 * step.group, this.registers[step.register]);
        this.write(2 * step.group + 1, at);
        return at;
      case Op.EnterLoop:
        this.write(step.register, 0);
        this.write(step.register + 1, -1);
        return at;
      case Op.Assert:
        return step.holds(this.text, at, this.lastEnd) ? at : FAILED;
      case Op.AtMark:
        return this.registers[step.register] === at ? at : FAILED;
      case Op.Backreference:
        return this.afterBackreference(step, at);
      case Op.Atomic:
        return this.run(step.body, at, false);
      case Op.LookAhead:
        return (this.run(step.body, at, false) === FAILED) === step.negated ? at : FAILED;
      case Op.LookBehind:
        return this.isBehind(step, at) === step.negated ? FAILED : at;
      default:
        return FAILED;
    }
  }

  private afterCharacter(step: Instruction, at: number): number {
    if (at >= this.text.length) return FAILED;
    const unit = this.text.charCodeAt(at);
    if (unit < 0x80) return step.ascii[unit] === 1 ? at + 1 : FAILED;
    const codePoint = this.text.codePointAt(at) as number;
    return step.set(codePoint) ? at + widthOf(codePoint) : FAILED;
  }

  private afterRun(step: Instruction, start: number): number {
    let at = start;
    let shortest = start;
    let count = 0;
    while (count < step.max) {
      const next = this.afterCharacter(step, at);
      if (next === FAILED) break;
      at = next;
      if (++count === step.min) shortest = at;
    }
    this.stepsLeft -= count;
    if (count < step.min) return FAILED;
    if (at > shortest && step.mode === "greedy") this.push(step, at, shortest);
    return at;
  }

  private afterBackreference({ group, fold }: Instruction, start: number): number {
    const { text } = this;
    const from = this.registers[2 * group];
    const length = this.registers[2 * group + 1] - from;
    if (from < 0 || start + length > text.length) return FAILED;
    for (let offset = 0; offset < length; this.stepsLeft--) {
      const codePoint = text.codePointAt(from + offset) as number;
      if (fold(codePoint) !== fold(text.codePointAt(start + offset) as number)) return FAILED;
      offset += widthOf(codePoint);
    }
    return start + length;
  }

  /** Like Java, it counts the length in UTF-16 units. */
  private isBehind(step: Instruction, at: number): boolean {
    this.registers[step.register] = at;
    for (let start = at - step.min; start >= Math.max(at - step.max, 0); start--) {
      if (this.run(step.body, start, false) !== FAILED) return true;
    }
    return false;
  }

  /** Where to go at the head of a loop. A round that took nothing is the last. */
  private loop(loop: Instruction, at: number): Instruction {
    const rounds = this.registers[loop.register];
    if (at === this.registers[loop.register + 1] || rounds >= loop.max) return loop.next;
    if (rounds >= loop.min) {
      if (loop.remembers && this.failedRounds.get(loop.register)?.has(at)) return loop.next;
      this.push(loop, at, 0);
      if (loop.mode === "lazy") return loop.next;
    }
    return this.beginRound(loop);
  }

  private resumeLoop(loop: Instruction, at: number): Instruction {
    if (loop.mode === "lazy") return this.beginRound(loop);
    if (loop.remembers)
      this.failedRounds.set(loop.register, (this.failedRounds.get(loop.register) ?? new Set()).add(at));
    return loop.next;
  }

  private beginRound(loop: Instruction): Instruction {
    this.write(loop.register, this.registers[loop.register] + 1);
    return loop.body;
  }

  /** The offset of the choice that was just taken off the stack. A run gives back one character. */
  private resumedOffset(choice: Instruction): number {
    const at = this.operands[2 * this.choiceCount];
    if (choice.op !== Op.Run) return at;
    const shortest = this.operands[2 * this.choiceCount + 1];
    const shorter = Math.max(at - widthOf(codePointBefore(this.text, at)), shortest);
    if (shorter > shortest) this.push(choice, shorter, shortest);
    return shorter;
  }

  private undoToChoice(floor: number): boolean {
    while (this.choiceCount > floor && this.choices[this.choiceCount - 1] === UNDO) {
      const slot = 2 * --this.choiceCount;
      this.registers[this.operands[slot]] = this.operands[slot + 1];
    }
    return this.choiceCount > floor;
  }

  private write(register: number, value: number): void {
    this.push(UNDO, register, this.registers[register]);
    this.registers[register] = value;
  }

  private push(choice: Instruction, first: number, second: number): void {
    if (this.choiceCount === MAX_CHOICES) throw this.runaway();
    this.operands[2 * this.choiceCount] = first;
    this.operands[2 * this.choiceCount + 1] = second;
    this.choices[this.choiceCount++] = choice;
  }
}
