const ONLY_ASCII_LETTERS = /^[A-Za-z]*$/;
// The encoders look at one UTF-16 unit at a time, so to them nothing beyond the BMP is a letter.
const NOT_A_LETTER = /[\P{L}\u{10000}-\u{10ffff}]/gu;

export function upperCaseLetters(word: string): string {
  return (ONLY_ASCII_LETTERS.test(word) ? word : word.replace(NOT_A_LETTER, "")).toUpperCase();
}

/** False beyond either end of a word, where there is no letter. */
export function isOneOf(letter: string | undefined, letters: string): boolean {
  return letter !== undefined && letters.includes(letter);
}
