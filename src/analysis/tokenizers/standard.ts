import type { TokenizerFactory } from "../component.js";
import { createToken } from "../create-token.js";
import { readMaxTokenLength } from "./character-runs.js";

const WORD = /_*[\p{L}\d](?:[\p{L}\p{M}\d_]|(?<=\p{L})[:.'’](?=\p{L})|(?<=\d)[,;.'’](?=\d))*/gu;

export const standard: TokenizerFactory = (options) => {
  readMaxTokenLength(options);
  return (text) => {
    const tokens = [...text.matchAll(WORD)].map(({ 0: word, index }, position) =>
      createToken(word, index, index + word.length, position, /\p{L}/u.test(word) ? "<ALPHANUM>" : "<NUM>"),
    );
    return { tokens, positions: tokens.length };
  };
};
