import type { Registry, TokenizerFactory } from "../component.js";

export const tokenizers: Registry<TokenizerFactory> = {
  keyword: async () => (await import("./keyword.js")).keyword,
  standard: async () => (await import("./standard.js")).standard,
  whitespace: async () => (await import("./whitespace.js")).whitespace,
};
