import type { TokenizerFactory } from "../component.js";
import { isLetter, toLowerCase } from "../java/characters.js";
import { characterRuns, DEFAULT_MAX_TOKEN_LENGTH } from "./character-runs.js";

const letterRuns = characterRuns(isLetter, DEFAULT_MAX_TOKEN_LENGTH);

export const letter: TokenizerFactory = () => letterRuns;

export const lowercase: TokenizerFactory = () => (text) => {
  const stream = letterRuns(text);
  for (const token of stream.tokens) token.text = toLowerCase(token.text);
  return stream;
};
