import type { TextRewrite } from "../shared/rewrite-text.js";

/** In a word of at least `shortest` letters, an ending that matches the pattern is replaced, by default with nothing. */
export type SuffixRule = readonly [shortest: number, ending: string, replacement?: string];

/** Applies the first rule that fits, and otherwise `fallback`. */
export function firstOf(rules: readonly SuffixRule[], fallback: TextRewrite = (word) => word): TextRewrite {
  const compiled = rules.map(([shortest, ending, replacement = ""]) => ({
    shortest,
    ending: new RegExp(`(?:${ending})$`, "u"),
    replacement,
  }));
  return (word) => {
    const rule = compiled.find(({ shortest, ending }) => word.length >= shortest && ending.test(word));
    return rule ? word.replace(rule.ending, rule.replacement) : fallback(word);
  };
}

export function rule(...parts: SuffixRule): TextRewrite {
  return firstOf([parts]);
}

export function inTurn(...steps: TextRewrite[]): TextRewrite {
  return (word) => steps.reduce((stem, step) => step(stem), word);
}

export function fromLength(shortest: number, ...steps: TextRewrite[]): TextRewrite {
  const stem = inTurn(...steps);
  return (word) => (word.length < shortest ? word : stem(word));
}
