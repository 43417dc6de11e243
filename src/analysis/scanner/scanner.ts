import { Automaton, NO_RULE } from "./automaton.js";
import type { Grammar } from "./grammar.js";

/** An ASCII character is its own symbol. The others share the remaining symbols, by the sets that they are in. */
const SYMBOLS = 256;
const UNKNOWN = 0;
const DEAD = 1;
const START = 2;
/** A search that reads this far past its match leaves a trail, so that later ones need not read it all again. */
const LONG_OVERSHOOT = 512;

/**
 * Finds the longest match among rules, and of equally long ones the first. It builds each state of a deterministic
 * automaton when a text first needs it, so it starts at once and soon costs one table look-up a character.
 */
export class Scanner {
  /** The rule that the last call of `match` found, or `NO_RULE`. */
  rule = NO_RULE;
  private readonly automaton: Automaton;
  private readonly states: (readonly number[])[] = [[]];
  private readonly stateIds = new Map<string, number>();
  private readonly completed: number[] = [NO_RULE];
  private transitions = new Int32Array(16 * SYMBOLS);
  private readonly symbolsByCodePoint = new Map<number, number>();
  private readonly symbolsByMembership = new Map<string, number>();
  /** For each offset of `text`, a state from which nothing matches before `limit`. */
  private trail: { text: string; limit: number; states: Int32Array } | undefined;

  constructor(rules: readonly Grammar[]) {
    this.automaton = new Automaton(rules);
    this.idOf([]);
    this.idOf(this.automaton.start);
  }

  /** The end of the longest match that begins at `start` and ends by `limit`; `start` if there is none. */
  match(text: string, start: number, limit: number): number {
    const hopeless = this.trail === undefined ? undefined : this.trailIn(text, limit);
    let state = START;
    let rule = NO_RULE;
    let end = start;
    let at = start;
    while (at < limit) {
      const unit = text.charCodeAt(at);
      const known = unit < 0x80 ? this.transitions[state * SYMBOLS + unit] : UNKNOWN;
      if (known === UNKNOWN) {
        const codePoint = text.codePointAt(at) as number;
        state = this.step(state, codePoint);
        if (codePoint > 0xffff) at++;
      } else state = known;
      at++;
      if (state === DEAD || (hopeless !== undefined && hopeless[at] === state)) break;
      if (this.completed[state] !== NO_RULE) {
        rule = this.completed[state];
        end = at;
      }
    }
    if (at - end > LONG_OVERSHOOT) this.leaveTrail(text, limit, start, end, at);
    this.rule = rule;
    return end;
  }

  private trailIn(text: string, limit: number): Int32Array | undefined {
    if (this.trail?.limit !== limit || this.trail.text !== text) this.trail = undefined;
    return this.trail?.states;
  }

  private leaveTrail(text: string, limit: number, start: number, matchEnd: number, stop: number): void {
    if (limit < text.length) return;
    this.trail ??= { text, limit, states: new Int32Array(limit + 1) };
    for (let at = start, state = START; at < stop; ) {
      const codePoint = text.codePointAt(at) as number;
      state = this.step(state, codePoint);
      at += codePoint > 0xffff ? 2 : 1;
      if (at > matchEnd) this.trail.states[at] = state;
    }
  }

  private step(state: number, codePoint: number): number {
    const slot = state * SYMBOLS + (codePoint < 0x80 ? codePoint : this.symbolOf(codePoint));
    if (this.transitions[slot] === UNKNOWN) {
      const next = this.idOf(this.automaton.step(this.states[state], codePoint));
      this.transitions[slot] = next;
    }
    return this.transitions[slot];
  }

  private symbolOf(codePoint: number): number {
    let symbol = this.symbolsByCodePoint.get(codePoint);
    if (symbol === undefined) {
      const membership = this.automaton.membershipOf(codePoint);
      symbol = this.symbolsByMembership.get(membership) ?? 0x80 + this.symbolsByMembership.size;
      this.symbolsByMembership.set(membership, symbol);
      this.symbolsByCodePoint.set(codePoint, symbol);
    }
    return symbol;
  }

  private idOf(state: readonly number[]): number {
    const key = state.join();
    const known = this.stateIds.get(key);
    if (known !== undefined) return known;
    const id = this.states.push(state) - 1;
    this.stateIds.set(key, id);
    this.completed.push(this.automaton.completedRule(state));
    if (this.states.length * SYMBOLS > this.transitions.length) {
      const grown = new Int32Array(this.transitions.length * 2);
      grown.set(this.transitions);
      this.transitions = grown;
    }
    return id;
  }
}
