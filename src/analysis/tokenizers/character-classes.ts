import { type CharacterSet, inCategories } from "../java/character-sets.js";
import { isDigit, isLetter, isWhitespace } from "../java/characters.js";

/** The classes that `token_chars` and `tokenize_on_chars` name. */
export const CHARACTER_CLASSES: ReadonlyMap<string, CharacterSet> = new Map([
  ["letter", isLetter],
  ["digit", isDigit],
  ["whitespace", isWhitespace],
  ["punctuation", inCategories("P")],
  ["symbol", inCategories("S")],
]);
