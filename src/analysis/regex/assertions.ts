import { among, type CharacterSet, inCategories, union } from "../java/character-sets.js";
import { codePointBefore } from "../java/characters.js";
import { UNICODE_WORD } from "./named-sets.js";
import type { Flag } from "./pattern-reader.js";
import type { Assertion } from "./syntax-tree.js";

const LINE_FEED = among("\n");
const ANY_LINE_END = among("\n\r\u0085\u2028\u2029");
const isLetterOrDigit = inCategories("L", "Nd");
const isNonSpacingMark = inCategories("Mn");

export const textStart: Assertion = (_text, at) => at === 0;
export const textEnd: Assertion = (text, at) => at === text.length;
export const lastMatchEnd: Assertion = (_text, at, lastEnd) => at === lastEnd;

export function lineEnds(flags: ReadonlySet<Flag>): CharacterSet {
  return flags.has("d") ? LINE_FEED : ANY_LINE_END;
}

function isCrLf(text: string, at: number, flags: ReadonlySet<Flag>): boolean {
  return text[at] === "\r" && text[at + 1] === "\n" && !flags.has("d");
}

export function lineStart(flags: ReadonlySet<Flag>): Assertion {
  const endsLine = lineEnds(flags);
  return (text, at) =>
    at < text.length && (at === 0 || (endsLine(text.charCodeAt(at - 1)) && !isCrLf(text, at - 1, flags)));
}

/** The end of the text, or the place before a line ending: any, or only one that ends the text. */
export function lineEnd(flags: ReadonlySet<Flag>, anyLine: boolean): Assertion {
  const endsLine = lineEnds(flags);
  return (text, at) => {
    const left = text.length - at;
    if (left === 0) return true;
    if (!anyLine && left > 1) return left === 2 && isCrLf(text, at, flags);
    return endsLine(text.charCodeAt(at)) && !isCrLf(text, at - 1, flags);
  };
}

/** Up to Java 18, `\b` knows all letters even where `\w` does not, and a mark counts as the letter that bears it. */
export function wordBoundary(flags: ReadonlySet<Flag>, expected: boolean): Assertion {
  const isWord = flags.has("U") ? UNICODE_WORD : union(isLetterOrDigit, among("_"));
  const isInWord = (text: string, at: number, codePoint: number): boolean =>
    isWord(codePoint) || (isNonSpacingMark(codePoint) && hasBase(text, at));
  return (text, at) => {
    const left = at > 0 && isInWord(text, at - 1, codePointBefore(text, at));
    const right = at < text.length && isInWord(text, at, text.codePointAt(at) as number);
    return (left !== right) === expected;
  };
}

function hasBase(text: string, markAt: number): boolean {
  let at = markAt;
  while (at > 0 && isNonSpacingMark(text.codePointAt(at) as number)) at--;
  return isLetterOrDigit(text.codePointAt(at) as number);
}
