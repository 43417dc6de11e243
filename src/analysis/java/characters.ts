/** Character functions as Java has them, where JavaScript's own give other results. */

const NON_ASCII = /[^\0-\x7f]/;
const SPACE_SEPARATOR = /[\p{Zs}\p{Zl}\p{Zp}]/u;
const NO_BREAK_SPACES = [0xa0, 0x2007, 0x202f];

export function isAscii(text: string): boolean {
  return !NON_ASCII.test(text);
}

/** UTF-16 units that the code point takes. */
export function widthOf(codePoint: number): number {
  return codePoint > 0xffff ? 2 : 1;
}

export function isWhitespace(codePoint: number): boolean {
  if (codePoint < 0x80) return (codePoint >= 0x1c && codePoint <= 0x20) || (codePoint >= 0x09 && codePoint <= 0x0d);
  return SPACE_SEPARATOR.test(String.fromCodePoint(codePoint)) && !NO_BREAK_SPACES.includes(codePoint);
}

export function lowerCaseCodePoint(codePoint: number): number {
  return String.fromCodePoint(codePoint).toLowerCase().codePointAt(0) ?? codePoint;
}

export function upperCaseCodePoint(codePoint: number): number {
  const [upper, ...more] = String.fromCodePoint(codePoint).toUpperCase();
  return more.length > 0 ? codePoint : (upper.codePointAt(0) ?? codePoint);
}

/** Maps one code point to one, without regard to its neighbours. */
export function toLowerCase(text: string): string {
  return isAscii(text) ? text.toLowerCase() : mapCodePoints(text, lowerCaseCodePoint);
}

export function toUpperCase(text: string): string {
  return isAscii(text) ? text.toUpperCase() : mapCodePoints(text, upperCaseCodePoint);
}

export function mapCodePoints(text: string, map: (codePoint: number) => number): string {
  let mapped = "";
  for (const character of text) mapped += String.fromCodePoint(map(character.codePointAt(0) ?? 0));
  return mapped;
}

/** Java's `String.trim`, which strips controls and the space, and no other white space. */
export function trimControls(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) <= 0x20) start++;
  while (start < end && text.charCodeAt(end - 1) <= 0x20) end--;
  return text.slice(start, end);
}
