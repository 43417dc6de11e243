import type { FilterFactory } from "../component.js";
import { toLowerCase } from "../java/characters.js";
import type { TokenFilter } from "../token.js";

const apply: TokenFilter = (stream) => {
  for (const token of stream.tokens) token.text = toLowerCase(token.text);
  return stream;
};

export const lowercase: FilterFactory = () => ({ apply, normalize: apply });
