import type { JsonObject } from "../../base/json.js";
import type { Steps } from "./preset.js";

const PLACEHOLDERS =
  "n[/.]a|none|nil|(?-i:null|NULL)|unknown|undefined|tbd|not (?:available|applicable|known|provided)";

/** Serves as a character filter and as a token filter. */
export function replace(pattern: string, replacement = ""): JsonObject {
  return { type: "pattern_replace", pattern, replacement };
}

export function words(list: string): string[] {
  return list.trim().split(/\s+/);
}

/** Rules are parted by semicolons. Each maps to one form, so that two spellings match in both directions. */
export function canonicalForms(rules: string): JsonObject {
  return { type: "synonym", synonyms: rules.trim().split(/;\s*/) };
}

/** Empties a value that only says that there is none. `others` is a pattern for more ways to say so. */
export function placeholders(others: string): JsonObject {
  return replace(String.raw`(?i)^[\s\p{Punct}]*(?:${PLACEHOLDERS}|${others})[\s\p{Punct}]*$`);
}

/** Deletes what must not split a word: apostrophes, separate accents and invisible characters. */
export const IN_WORD_MARKS = replace(
  String.raw`['\u0060\u00b4\u02bc\u2018\u2019\u0300-\u036f\u00ad\u200b-\u200d\ufeff]`,
);

export const WORD_TOKENIZER: JsonObject = { type: "pattern", pattern: String.raw`[^\p{L}\p{M}\p{N}]+` };

export const FOLDING: Steps = { ascii: { type: "asciifolding" }, lowercase: { type: "lowercase" } };
