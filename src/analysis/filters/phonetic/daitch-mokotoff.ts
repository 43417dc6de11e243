import { isWhitespace, toLowerCase } from "../../java/characters.js";
import { isOneOf } from "./letters.js";

const CODE_LENGTH = 6;

/** Spellings, then their digits at the start of a word, before a vowel and elsewhere. A bar parts alternatives. */
const CHART: readonly (readonly [string, string, string, string])[] = [
  ["a e i o u", "0", "", ""],
  ["ai aj ay ei ej ey oi oj oy ue ui uj uy", "0", "1", ""],
  ["au", "0", "7", ""],
  ["eu", "1", "1", ""],
  ["ia ie io iu y", "1", "", ""],
  ["b f fb p pf ph v w", "7", "7", "7"],
  ["d dt t th", "3", "3", "3"],
  ["g k kh q", "5", "5", "5"],
  ["h", "5", "5", ""],
  ["l", "8", "8", "8"],
  ["m n", "6", "6", "6"],
  ["mn nm", "66", "66", "66"],
  ["r", "9", "9", "9"],
  ["chs ks x", "5", "54", "54"],
  ["s sch sh sz z zh zs zsch zsh cs csz cz czs drs drz ds dsh dsz dz dzh dzs", "4", "4", "4"],
  ["tc tch trs trz ts tsch tsh tsz ttch tts ttsch ttsz ttz tz tzs", "4", "4", "4"],
  ["sc schtch schtsch schtsh shch shtch shtsh stch strs strz stsch stsh szcs szcz zdz zdzh zhdzh", "2", "4", "4"],
  ["schd scht sd shd sht st szd szt zd zhd", "2", "43", "43"],
  ["c ch", "4|5", "4|5", "4|5"],
  ["ck", "5|45", "5|45", "5|45"],
  ["j", "1|4", "|4", "|4"],
  ["rs rz", "4|94", "4|94", "4|94"],
  ["ţ ț", "3|4", "3|4", "3|4"],
  ["ą ę", "", "", "|6"],
];
const RULES = new Map(
  CHART.flatMap(([spellings, ...digits]) =>
    spellings.split(" ").map((spelling) => [spelling, digits.map((choices) => choices.split("|"))]),
  ),
);
const SPELLING = new RegExp([...RULES.keys()].sort((a, b) => b.length - a.length).join("|"), "g");
const ACCENTED = "ßàáâãäåæçèéêëìíîïðñòóôõöøùúûýþÿćłśżź";
const UNACCENTED = "saaaaaaaceeeeiiiidnoooooouuuybyclszz";

/** Every code that the word may have, since some spellings have two sounds. */
export function daitchMokotoff(text: string): string[] {
  const word = clean(text);
  // A code so far, and the digits that it last met.
  let branches = new Map([["", ""]]);
  let previous: string | undefined;
  for (const { 0: spelling, index } of word.matchAll(SPELLING)) {
    const column = previous === undefined ? 0 : isOneOf(word[index + spelling.length], "aeiou") ? 1 : 2;
    const mayRepeat = ["mn", "nm"].includes(previous + spelling[0]);
    branches = extend(branches, RULES.get(spelling)?.[column] ?? [], mayRepeat);
    previous = spelling[0];
  }
  return [...branches.keys()].map((code) => code.padEnd(CODE_LENGTH, "0"));
}

function extend(branches: Map<string, string>, choices: readonly string[], mayRepeat: boolean): Map<string, string> {
  const extended = new Map<string, string>();
  for (const [code, last] of branches) {
    for (const digits of choices) {
      const longer = mayRepeat || !last.endsWith(digits) ? (code + digits).slice(0, CODE_LENGTH) : code;
      if (!extended.has(longer)) extended.set(longer, digits);
    }
  }
  return extended;
}

function clean(text: string): string {
  return [...toLowerCase(text)]
    .filter((character) => !isWhitespace(character.charCodeAt(0)))
    .map((character) => UNACCENTED[ACCENTED.indexOf(character)] ?? character)
    .join("");
}
