import type { TextRewrite } from "../shared/rewrite-text.js";

/** The algorithms of the `snowball-stemmers` package that agree with a cluster's. */
export const SNOWBALL_LANGUAGES: readonly string[] = `catalan danish dutch english french german hungarian italian
  norwegian porter portuguese romanian russian spanish swedish turkish`.split(/\s+/);

export async function loadSnowball(language: string): Promise<TextRewrite> {
  if (language === "french") return (await import("./snowball-french.js")).snowballFrench;
  const stemmer = (await import("snowball-stemmers")).default.newStemmer(language);
  // The package predates the rule that reads the Russian ё as е.
  if (language === "russian") return (word) => stemmer.stem(word.replaceAll("ё", "е"));
  return (word) => stemmer.stem(word);
}
