import type { FilterFactory } from "../component.js";
import { keepTokens } from "./shared/keep-tokens.js";
import { expandNames, readWords } from "./shared/stop-words.js";
import { wordSet } from "./shared/word-set.js";

export const stop: FilterFactory = async (options) => {
  const words = (await readWords(options, "stopwords")) ?? (await expandNames(["_english_"]));
  const isStopWord = wordSet(words, options.boolean("ignore_case", false));
  if (!options.boolean("remove_trailing", true)) throw options.unsupported("remove_trailing", "false");
  return { apply: keepTokens((token) => !isStopWord(token.text)) };
};
