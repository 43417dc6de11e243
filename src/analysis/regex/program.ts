import { asciiMembers, type CharacterSet, union } from "../java/character-sets.js";
import { textStart } from "./assertions.js";
import { type Assertion, type CaseFold, lengthRange, type Node, type Repeat, type SyntaxTree } from "./syntax-tree.js";

export enum Op {
  /** One character of `set`. */
  Character,
  /** From `min` to `max` characters of `set`, as many as possible. */
  Run,
  /** Tries `body`, then `next`. */
  Fork,
  /** Notes the offset in `register`. */
  Mark,
  /** Sets group `group` to the text since the mark in `register`. */
  Capture,
  Assert,
  Backreference,
  /** Starts the loop that is `next` afresh. */
  EnterLoop,
  /** Runs `body`, which leads back here, from `min` to `max` times. `register` counts; the one after it is a mark. */
  Loop,
  /** Runs `body` on its own, and never returns into it. */
  Atomic,
  LookAhead,
  LookBehind,
  /** Holds only at the offset in `register`. */
  AtMark,
  Accept,
}

/** Every instruction has every field, so that the matcher sees one shape. */
export class Instruction {
  next: Instruction = this;
  body: Instruction = this;
  set: CharacterSet = union();
  ascii: Uint8Array = NO_MEMBERS;
  min = 0;
  max = 0;
  register = 0;
  group = 0;
  mode: Repeat["mode"] = "greedy";
  negated = false;
  /** A loop whose outcome depends on the offset alone need not try an offset twice. */
  remembers = false;
  holds: Assertion = textStart;
  fold: CaseFold = Number;

  constructor(readonly op: Op) {}
}

export interface Program {
  readonly entry: Instruction;
  /** The first two registers for each group hold its start and end. */
  readonly registerCount: number;
  readonly groupCount: number;
  /** 1 for each ASCII character that a match can begin with; undefined if a match can be empty. */
  readonly asciiStarts: Uint8Array | undefined;
}

const NO_MEMBERS = new Uint8Array(0x80);
/** No text is longer. It keeps counts small integers. */
const MAX_COUNT = 2 ** 30 - 1;

export function compileProgram(tree: SyntaxTree): Program {
  const compiler = new Compiler(tree);
  const entry = compiler.compile(tree.root, new Instruction(Op.Accept), !tree.hasBackreference);
  const asciiStarts = lengthRange(tree.root)[0] > 0 ? asciiMembers(firstCharacters(tree.root)) : undefined;
  return { entry, registerCount: compiler.registerCount, groupCount: tree.groupCount, asciiStarts };
}

function instruction(op: Op, fields: Partial<Instruction>): Instruction {
  return Object.assign(new Instruction(op), fields, fields.set && { ascii: asciiMembers(fields.set) });
}

class Compiler {
  registerCount: number;

  constructor(private readonly tree: SyntaxTree) {
    this.registerCount = 2 * (tree.groupCount + 1);
  }

  /** Returns the first of the instructions that match `node` and go on to `next`. */
  compile(node: Node, next: Instruction, mayRemember: boolean): Instruction {
    switch (node.kind) {
      case "set":
        return instruction(Op.Character, { set: node.set, next });
      case "sequence":
        return node.parts.reduceRight((following, part) => this.compile(part, following, mayRemember), next);
      case "either":
        return node.parts
          .map((part) => this.compile(part, next, mayRemember))
          .reduceRight((otherwise, body) => instruction(Op.Fork, { body, next: otherwise }));
      case "capture": {
        const register = this.registerCount++;
        const capture = instruction(Op.Capture, { register, group: node.group, next });
        return instruction(Op.Mark, { register, next: this.compile(node.body, capture, mayRemember) });
      }
      case "atomic":
        return instruction(Op.Atomic, { body: this.compile(node.body, new Instruction(Op.Accept), mayRemember), next });
      case "assertion":
        return instruction(Op.Assert, { holds: node.holds, next });
      case "backreference":
        if (node.group > this.tree.groupCount) return instruction(Op.Character, { set: union(), next });
        return instruction(Op.Backreference, { group: node.group, fold: node.fold, next });
      case "look":
        return node.behind
          ? this.lookBehind(node.body, { negated: node.negated, next })
          : instruction(Op.LookAhead, {
              body: this.compile(node.body, new Instruction(Op.Accept), mayRemember),
              negated: node.negated,
              next,
            });
      case "repeat":
        return this.repeat(node, next, mayRemember);
    }
  }

  private lookBehind(node: Node, fields: Partial<Instruction>): Instruction {
    const register = this.registerCount++;
    const body = this.compile(node, instruction(Op.AtMark, { register, next: new Instruction(Op.Accept) }), false);
    const [min, max] = lengthRange(node).map((length) => Math.min(length, MAX_COUNT));
    return instruction(Op.LookBehind, { ...fields, register, body, min, max });
  }

  private repeat(node: Repeat, next: Instruction, mayRemember: boolean): Instruction {
    const { body, mode } = node;
    const [min, max] = [Math.min(node.min, MAX_COUNT), Math.min(node.max, MAX_COUNT)];
    if (body.kind === "set" && mode !== "lazy") return instruction(Op.Run, { set: body.set, min, max, mode, next });
    if (mode === "possessive") {
      const greedy: Repeat = { ...node, body: { kind: "atomic", body }, mode: "greedy" };
      return this.compile({ kind: "atomic", body: greedy }, next, false);
    }
    if (min === 0 && max === 1) {
      const once = this.compile(body, next, false);
      return instruction(Op.Fork, mode === "greedy" ? { body: once, next } : { body: next, next: once });
    }
    const register = this.registerCount;
    this.registerCount += 2;
    const remembers = mayRemember && mode === "greedy" && max === MAX_COUNT;
    const loop = instruction(Op.Loop, { register, min, max, mode, remembers, next });
    loop.body = instruction(Op.Mark, { register: register + 1, next: this.compile(body, loop, false) });
    return instruction(Op.EnterLoop, { register, next: loop });
  }
}

/** At least the characters that the node can take first. */
function firstCharacters(node: Node): CharacterSet {
  switch (node.kind) {
    case "set":
      return node.set;
    case "sequence": {
      const firstRequired = node.parts.findIndex((part) => lengthRange(part)[0] > 0);
      return union(...node.parts.slice(0, firstRequired < 0 ? undefined : firstRequired + 1).map(firstCharacters));
    }
    case "either":
      return union(...node.parts.map(firstCharacters));
    case "backreference":
      return () => true;
    case "assertion":
    case "look":
      return union();
    default:
      return firstCharacters(node.body);
  }
}
