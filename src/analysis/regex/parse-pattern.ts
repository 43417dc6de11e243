import { type CharacterSet, complement } from "../java/character-sets.js";
import { lastMatchEnd, lineEnd, lineEnds, lineStart, textEnd, textStart, wordBoundary } from "./assertions.js";
import { VERTICAL_SPACE } from "./named-sets.js";
import { caseFold, literalSet, parseClass, parseEscape } from "./parse-sets.js";
import { type Flag, PatternError, PatternReader } from "./pattern-reader.js";
import { type Assertion, isDeterministic, type Node, type SyntaxTree } from "./syntax-tree.js";

const UNBOUNDED = Number.POSITIVE_INFINITY;
const MAX_COUNT = 2 ** 31 - 1;
const GROUP_NAME = /<([a-zA-Z][a-zA-Z\d]*)>/y;
const NOTHING: Node = { kind: "sequence", parts: [] };

/** Reads Java's syntax. Throws a `PatternError`. */
export function parsePattern(source: string, flags: ReadonlySet<Flag>): SyntaxTree {
  return new PatternParser(new PatternReader(source, flags)).parse();
}

class PatternParser {
  private groupCount = 0;
  private readonly groupNumbers = new Map<string, number>();
  private hasBackreference = false;

  constructor(private readonly reader: PatternReader) {}

  parse(): SyntaxTree {
    const root = this.alternatives();
    if (this.reader.peek() !== "") throw new PatternError('a ")" closes no group');
    const { groupCount, groupNumbers, hasBackreference } = this;
    return { root, groupCount, groupNumbers, hasBackreference };
  }

  private alternatives(): Node {
    const parts = [this.sequence()];
    while (this.reader.take("|")) parts.push(this.sequence());
    return parts.length === 1 ? parts[0] : { kind: "either", parts };
  }

  private sequence(): Node {
    const parts: Node[] = [];
    while (!["", "|", ")"].includes(this.reader.peek())) {
      const flags = this.reader.takeMatch(/\(\?([idmsuxU]*)(?:-([idmsuxU]*))?\)/y);
      if (flags) this.changeFlags(flags[1], flags[2]);
      else parts.push(this.quantified(this.atom()));
    }
    return parts.length === 1 ? parts[0] : { kind: "sequence", parts };
  }

  private quantified(body: Node): Node {
    const counts = this.counts();
    if (!counts) return body;
    const mode = this.reader.take("?") ? "lazy" : this.reader.take("+") ? "possessive" : "greedy";
    return { kind: "repeat", body, min: counts[0], max: counts[1], mode };
  }

  private counts(): readonly [min: number, max: number] | undefined {
    if (this.reader.take("?")) return [0, 1];
    if (this.reader.take("*")) return [0, UNBOUNDED];
    if (this.reader.take("+")) return [1, UNBOUNDED];
    if (!this.reader.take("{")) return undefined;
    const count = this.reader.flags.has("x") ? /(\d+)\s*(?:,\s*(\d*)\s*)?\}/y : /(\d+)(?:,(\d*))?\}/y;
    const [, min, max = min] = this.reader.expect(count, 'a "{" begins no count: write \\{ for the character');
    if (Number(min) > Number(max || MAX_COUNT) || Number(max) > MAX_COUNT)
      throw new PatternError("a count is out of range");
    return [Number(min), max === "" ? UNBOUNDED : Number(max)];
  }

  private atom(): Node {
    const { reader } = this;
    if (reader.peek() === "{") return NOTHING;
    const character = reader.next();
    switch (character) {
      case "(":
        return reader.nested(() => this.group());
      case "[":
        return oneOf(parseClass(reader));
      case "\\":
        return this.escape();
      case ".":
        return oneOf(reader.flags.has("s") ? () => true : complement(lineEnds(reader.flags)));
      case "^":
        return assertion(reader.flags.has("m") ? lineStart(reader.flags) : textStart);
      case "$":
        return assertion(lineEnd(reader.flags, reader.flags.has("m")));
      case "?":
      case "*":
      case "+":
        throw new PatternError(`a "${character}" has nothing to repeat`);
      default:
        return oneOf(literalSet(character.codePointAt(0) as number, reader.flags));
    }
  }

  private group(): Node {
    const outerFlags = this.reader.flags;
    const node = this.reader.take("?") ? this.specialGroup() : this.capture();
    if (!this.reader.take(")")) throw new PatternError("a group is not closed");
    this.reader.flags = outerFlags;
    return node;
  }

  private capture(): Node {
    const group = ++this.groupCount;
    return { kind: "capture", group, body: this.alternatives() };
  }

  private specialGroup(): Node {
    const { reader } = this;
    const look = reader.takeMatch(/(<?)([=!])/y);
    if (look) {
      const body = this.alternatives();
      if (look[1] && !hasObviousLength(body)) throw new PatternError("a look-behind has no obvious maximum length");
      return { kind: "look", body, behind: look[1] === "<", negated: look[2] === "!" };
    }
    if (reader.take(">")) return { kind: "atomic", body: this.alternatives() };
    const name = reader.takeMatch(GROUP_NAME)?.[1];
    if (name !== undefined) {
      if (this.groupNumbers.has(name)) throw new PatternError(`two groups are named "${name}"`);
      this.groupNumbers.set(name, this.groupCount + 1);
      return this.capture();
    }
    if (reader.takeMatch(/[-idmsuxU]*c/y)) throw new PatternError("the flag c", true);
    const [, on, off] = reader.expect(/([idmsuxU]*)(?:-([idmsuxU]*))?:/y, '"(?" begins an unknown kind of group');
    this.changeFlags(on, off);
    return this.alternatives();
  }

  private changeFlags(on: string, off = ""): void {
    const flags = new Set(this.reader.flags);
    for (const flag of on.replace("U", "Uu")) flags.add(flag as Flag);
    for (const flag of off.replace("U", "Uu")) flags.delete(flag as Flag);
    this.reader.flags = flags;
  }

  private escape(): Node {
    const { reader } = this;
    const letter = reader.takeMatch(/b\{g\}|[1-9kABbGRXZz]/y)?.[0];
    switch (letter) {
      case undefined: {
        const escaped = parseEscape(reader);
        return oneOf(typeof escaped === "number" ? literalSet(escaped, reader.flags) : escaped);
      }
      case "A":
        return assertion(textStart);
      case "z":
        return assertion(textEnd);
      case "Z":
        return assertion(lineEnd(reader.flags, false));
      case "G":
        return assertion(lastMatchEnd);
      case "b":
      case "B":
        return assertion(wordBoundary(reader.flags, letter === "b"));
      case "R":
        return this.lineBreak();
      case "X":
      case "b{g}":
        throw new PatternError(`\\${letter}`, true);
      default:
        this.hasBackreference = true;
        return { kind: "backreference", group: this.referencedGroup(letter), fold: caseFold(reader.flags) };
    }
  }

  /** Java gives back half of a CR LF, except where it repeats `\R` itself. */
  private lineBreak(): Node {
    const crLf: Node = { kind: "sequence", parts: [0x0d, 0x0a].map((unit) => oneOf(literalSet(unit, new Set()))) };
    const body: Node = { kind: "either", parts: [crLf, oneOf(VERTICAL_SPACE)] };
    return /[?*+{]/.test(this.reader.peek()) ? { kind: "atomic", body } : body;
  }

  private referencedGroup(first: string): number {
    if (first === "k") {
      const [, name] = this.reader.expect(GROUP_NAME, "\\k lacks a name in angle brackets");
      const group = this.groupNumbers.get(name);
      if (group === undefined) throw new PatternError(`no earlier group is named "${name}"`);
      return group;
    }
    let digits = first;
    while (/\d/.test(this.reader.peek()) && Number(digits + this.reader.peek()) <= this.groupCount) {
      digits += this.reader.next();
    }
    return Number(digits);
  }
}

function oneOf(set: CharacterSet): Node {
  return { kind: "set", set };
}

function assertion(holds: Assertion): Node {
  return { kind: "assertion", holds };
}

function hasObviousLength(node: Node): boolean {
  if (node.kind === "backreference") return false;
  if (node.kind === "repeat" && node.max > 1 && node.mode !== "possessive" && !isDeterministic(node.body)) return false;
  if ("parts" in node) return node.parts.every(hasObviousLength);
  return node.kind === "look" || !("body" in node) || hasObviousLength(node.body);
}
