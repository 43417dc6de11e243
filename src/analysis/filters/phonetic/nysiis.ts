import { isOneOf, upperCaseLetters } from "./letters.js";

const CODE_LENGTH = 6;
const VOWELS = "AEIOU";
const BEGINNINGS: Readonly<Record<string, string>> = { MAC: "MCC", KN: "NN", K: "C", PH: "FF", PF: "FF", SCH: "SSS" };

export function nysiis(word: string): string {
  const letters = upperCaseLetters(word)
    .replace(/^(?:MAC|KN?|P[HF]|SCH)/, (beginning) => BEGINNINGS[beginning])
    .replace(/[EI]E$/, "Y")
    .replace(/(?:DT|[RN][TD])$/, "D")
    .replace(/S(?:CH)+/g, "S");
  let code = letters.slice(0, 1);
  let previous = code;
  for (let at = 1; at < letters.length; ) {
    const sounds = soundsAt(letters, at, previous);
    for (const sound of sounds) {
      if (sound !== previous) code += sound;
      previous = sound;
    }
    at += sounds.length;
  }
  return trimEnding(code).slice(0, CODE_LENGTH);
}

/** One sound for each letter that it consumes. */
function soundsAt(letters: string, at: number, previous: string): string {
  const letter = letters[at];
  const next = letters[at + 1];
  switch (letter) {
    case "E":
      return next === "V" ? "AF" : "A";
    case "I":
    case "O":
    case "U":
      return "A";
    case "Q":
      return "G";
    case "Z":
      return "S";
    case "M":
      return "N";
    case "K":
      return next === "N" ? "NN" : "C";
    case "P":
      return next === "H" ? "FF" : "P";
    case "H":
      return isOneOf(previous, VOWELS) && isOneOf(next, VOWELS) ? "H" : previous;
    case "W":
      return isOneOf(previous, VOWELS) ? previous : "W";
    default:
      return letter;
  }
}

function trimEnding(code: string): string {
  if (code.length <= 1) return code;
  const stem = code.endsWith("S") ? code.slice(0, -1) : code;
  if (stem.length > 2 && stem.endsWith("AY")) return `${stem.slice(0, -2)}Y`;
  return stem.endsWith("A") ? stem.slice(0, -1) : stem;
}
