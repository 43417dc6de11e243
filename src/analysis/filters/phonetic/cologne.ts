import { isOneOf } from "./letters.js";

const UMLAUTS: Readonly<Record<string, string>> = { Ä: "A", Ö: "O", Ü: "U" };
/** By letter, from A. H has no digit, and those of C, D, P, T and X depend on their neighbours. */
const DIGITS = "0182034-004566014782033808";

export function cologne(text: string): string {
  const word = text.toUpperCase().replace(/[ÄÖÜ]/g, (umlaut) => UMLAUTS[umlaut]);
  let code = "";
  let lastDigit = "";
  let previous: string | undefined;
  for (let at = 0; at < word.length; at++) {
    if (word[at] < "A" || word[at] > "Z") continue;
    for (const digit of digitsOf(previous, word[at], word[at + 1], code === "")) {
      if (digit !== "-" && digit !== lastDigit && (digit !== "0" || code === "")) code += digit;
      lastDigit = digit;
    }
    previous = word[at];
  }
  return code;
}

function digitsOf(previous: string | undefined, letter: string, next: string | undefined, isFirst: boolean): string {
  if (letter === "P" && next === "H") return "3";
  if (isOneOf(letter, "DT") && isOneOf(next, "CSZ")) return "8";
  if (letter === "X" && !isOneOf(previous, "CKQ")) return "48";
  if (letter === "C" && isFirst && isOneOf(next, "AHKLOQRUX")) return "4";
  if (letter === "C" && !isOneOf(previous, "SZ") && isOneOf(next, "AHKOQUX")) return "4";
  return DIGITS[letter.charCodeAt(0) - 65];
}
