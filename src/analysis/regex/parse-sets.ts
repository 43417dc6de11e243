/** The parts of a pattern that match one character: literals, escapes and bracketed classes. */
import { between, type CharacterSet, complement, intersection, union } from "../java/character-sets.js";
import { lowerCaseCodePoint, upperCaseCodePoint } from "../java/characters.js";
import { propertySet, shorthandSet } from "./named-sets.js";
import { type Flag, PatternError, type PatternReader } from "./pattern-reader.js";
import type { CaseFold } from "./syntax-tree.js";

const CONTROLS: ReadonlyMap<string, number> = new Map(
  Object.entries({ a: 0x07, e: 0x1b, f: 0x0c, n: 0x0a, r: 0x0d, t: 0x09 }),
);

export function caseFold(flags: ReadonlySet<Flag>): CaseFold {
  if (!flags.has("i")) return (codePoint) => codePoint;
  if (flags.has("u")) return (codePoint) => lowerCaseCodePoint(upperCaseCodePoint(codePoint));
  return (codePoint) => (codePoint < 0x80 ? lowerCaseCodePoint(codePoint) : codePoint);
}

export function literalSet(literal: number, flags: ReadonlySet<Flag>): CharacterSet {
  const fold = caseFold(flags);
  const folded = fold(literal);
  return (codePoint) => fold(codePoint) === folded;
}

/** Reads what follows a backslash: a set, or the code point of one character. */
export function parseEscape(reader: PatternReader): CharacterSet | number {
  const letter = reader.nextRaw();
  if (letter === "") throw new PatternError("it ends in a backslash");
  if (/[dswhv]/i.test(letter)) return shorthandSet(letter, reader.flags);
  switch (letter) {
    case "p":
    case "P": {
      const [, name, initial] = reader.expect(/\{([^}]+)\}|([^{])/y, `\\${letter} lacks a name in braces`);
      const set = propertySet(name ?? initial, reader.flags);
      return letter === "p" ? set : complement(set);
    }
    case "0":
      return Number.parseInt(reader.expect(/[0-3][0-7]{2}|[0-7]{1,2}/y, "\\0 lacks octal digits")[0], 8);
    case "x": {
      const [, short, long] = reader.expect(/([\da-f]{2})|\{0*(10[\da-f]{4}|[\da-f]{1,5})\}/iy, "\\x is malformed");
      return Number.parseInt(short ?? long, 16);
    }
    case "u":
      return parseUnicodeEscape(reader);
    case "c":
      return (reader.expect(/./suy, "\\c lacks a letter")[0].codePointAt(0) as number) ^ 0x40;
    case "N":
      throw new PatternError(`\\N${reader.expect(/\{[^}]*\}/y, "\\N lacks a name in braces")[0]}`, true);
  }
  const control = CONTROLS.get(letter);
  if (control === undefined && /[a-zA-Z\d]/.test(letter)) throw new PatternError(`\\${letter} means nothing there`);
  return control ?? (letter.codePointAt(0) as number);
}

function parseUnicodeEscape(reader: PatternReader): number {
  const units = reader.expect(/d[89ab][\da-f]{2}\\ud[c-f][\da-f]{2}|[\da-f]{4}/iy, "\\u lacks four hex digits")[0];
  return String.fromCharCode(...units.split(/\\u/i).map((hex) => Number.parseInt(hex, 16))).codePointAt(0) as number;
}

/** Reads what follows an opening bracket. */
export function parseClass(reader: PatternReader): CharacterSet {
  const isNegated = reader.takeMatch(/\^/y) !== undefined;
  const operands: CharacterSet[][] = [[]];
  for (let isFirst = true; isFirst || !reader.take("]"); isFirst = false) {
    if (reader.take("&&")) operands.push([]);
    else operands[operands.length - 1].push(parseMember(reader));
  }
  const sets = operands.filter((members) => members.length > 0).map((members) => union(...members));
  if (sets.length === 0) throw new PatternError("a character class holds nothing but &&");
  return isNegated ? complement(intersection(...sets)) : intersection(...sets);
}

function parseMember(reader: PatternReader): CharacterSet {
  if (reader.take("[")) return reader.nested(() => parseClass(reader));
  const first = parseClassCharacter(reader);
  if (typeof first !== "number") return first;
  if (reader.peek() !== "-" || !reader.takeMatch(/-(?![[\]])/y)) return literalSet(first, reader.flags);
  const last = parseClassCharacter(reader);
  if (typeof last !== "number" || last < first)
    throw new PatternError("a character range runs backwards or has no end");
  return rangeSet(between(first, last), reader.flags);
}

function parseClassCharacter(reader: PatternReader): CharacterSet | number {
  const character = reader.next();
  if (character === "") throw new PatternError("a character class is not closed");
  return character === "\\" ? parseEscape(reader) : (character.codePointAt(0) as number);
}

function rangeSet(range: CharacterSet, flags: ReadonlySet<Flag>): CharacterSet {
  if (!flags.has("i")) return range;
  const casedBelow = flags.has("u") ? Number.POSITIVE_INFINITY : 0x80;
  return (codePoint) => {
    const upper = upperCaseCodePoint(codePoint);
    return range(codePoint) || (codePoint < casedBelow && (range(upper) || range(lowerCaseCodePoint(upper))));
  };
}
