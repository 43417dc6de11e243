import { upperCaseLetters } from "./letters.js";

const DIGITS = "01230120022455012623010202";
const REFINED_DIGITS = "01360240043788015936020505";
const A = 65;

/** A word has no code if a letter beyond A to Z is met before the code is full. */
export function soundex(word: string): string {
  const letters = upperCaseLetters(word);
  let code = letters.slice(0, 1);
  let last = DIGITS[letters.charCodeAt(0) - A];
  for (let at = 1; at < letters.length && code.length < 4 && last !== undefined; at++) {
    if (letters[at] === "H" || letters[at] === "W") continue;
    const digit = DIGITS[letters.charCodeAt(at) - A];
    if (digit !== "0" && digit !== last) code += digit;
    last = digit;
  }
  return last === undefined ? "" : code.padEnd(4, "0");
}

export function refinedSoundex(word: string): string {
  const letters = upperCaseLetters(word);
  let code = letters.slice(0, 1);
  let last = "";
  for (let at = 0; at < letters.length; at++) {
    const digit = REFINED_DIGITS[letters.charCodeAt(at) - A] ?? "";
    if (digit !== last) code += digit;
    last = digit;
  }
  return code;
}
