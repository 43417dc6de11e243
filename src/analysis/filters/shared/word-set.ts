import { toLowerCase } from "../../java/characters.js";

export type WordSet = (word: string) => boolean;

export function wordSet(words: readonly string[], ignoreCase: boolean): WordSet {
  const set = new Set(ignoreCase ? words.map(toLowerCase) : words);
  return ignoreCase ? (word) => set.has(toLowerCase(word)) : (word) => set.has(word);
}
