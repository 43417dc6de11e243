import { trimControls } from "../../java/characters.js";
import { type Sound, Spelling, soundAt } from "./double-metaphone-sounds.js";

/** The primary code and the alternate one, which is often the same. */
export function doubleMetaphone(text: string, maxLength: number): [primary: string, alternate: string] {
  const word = new Spelling(trimControls(text).toUpperCase());
  let primary = "";
  let alternate = "";
  word.at = word.begins("GN", "KN", "PN", "WR", "PS") ? 1 : 0;
  while (word.at < word.text.length && (primary.length < maxLength || alternate.length < maxLength)) {
    const [letters, first, second = first]: Sound = soundAt(word);
    primary += first;
    alternate += second;
    word.at += letters;
  }
  return [primary.slice(0, maxLength), alternate.slice(0, maxLength)];
}
