import { isOneOf } from "./letters.js";

const CODE_LENGTH = 4;
const VOWELS = "AEIOU";
const FRONT_VOWELS = "EIY";
const PLAIN: Readonly<Record<string, string>> = {
  ...{ F: "F", J: "J", L: "L", M: "M", N: "N", R: "R" },
  ...{ Q: "K", V: "F", X: "KS", Z: "S" },
};

export function metaphone(text: string): string {
  if (text.length === 1) return text.toUpperCase();
  const word = text
    .toUpperCase()
    .replace(/^X/, "S")
    .replace(/^(?:[KGP](?=N)|A(?=E)|W(?=R)|(W)H)/, "$1");
  let code = "";
  for (let at = 0; at < word.length && code.length < CODE_LENGTH; at++) {
    if (word[at] === word[at - 1] && word[at] !== "C") continue;
    if (word.startsWith("DG", at) && isOneOf(word[at + 2], FRONT_VOWELS)) {
      code += "J";
      at += 2;
    } else code += soundAt(word, at);
  }
  return code.slice(0, CODE_LENGTH);
}

function soundAt(word: string, at: number): string {
  const [previous, letter, next] = [word[at - 1], word[at], word[at + 1]];
  const beforeIaOrIo = next === "I" && isOneOf(word[at + 2], "AO");
  switch (letter) {
    case "B":
      return previous === "M" && next === undefined ? "" : "B";
    case "C":
      return soundOfC(word, at);
    case "D":
      return "T";
    case "G":
      if ((next === "H" && !isOneOf(word[at + 2], VOWELS)) || (at > 0 && next === "N")) return "";
      return isOneOf(next, FRONT_VOWELS) ? "J" : "K";
    case "H":
      return !isOneOf(previous, "CSPTG") && isOneOf(next, VOWELS) ? "H" : "";
    case "K":
      return previous === "C" ? "" : "K";
    case "P":
      return next === "H" ? "F" : "P";
    case "S":
      return next === "H" || beforeIaOrIo ? "X" : "S";
    case "T":
      if (beforeIaOrIo) return "X";
      if (word.startsWith("TCH", at)) return "";
      return next === "H" ? "0" : "T";
    case "W":
    case "Y":
      return isOneOf(next, VOWELS) ? letter : "";
    default:
      return PLAIN[letter] ?? (at === 0 && isOneOf(letter, VOWELS) ? letter : "");
  }
}

function soundOfC(word: string, at: number): string {
  const afterS = word[at - 1] === "S";
  if (isOneOf(word[at + 1], FRONT_VOWELS)) {
    if (afterS) return "";
    return word.startsWith("CIA", at) ? "X" : "S";
  }
  if (word[at + 1] !== "H" || afterS) return "K";
  return at === 0 && isOneOf(word[2], VOWELS) ? "K" : "X";
}
