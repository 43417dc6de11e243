import type { TokenizerFactory } from "../component.js";
import { createToken } from "../create-token.js";
import type { TokenStream } from "../token.js";

export function keywordTokenizer(text: string): TokenStream {
  return { tokens: [createToken(text, 0, text.length, 0, "word")], positions: 1 };
}

export const keyword: TokenizerFactory = (options) => {
  options.ignore("buffer_size");
  return keywordTokenizer;
};
