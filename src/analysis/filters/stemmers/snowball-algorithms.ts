import type { TextRewrite } from "../shared/rewrite-text.js";

/** The algorithms of the `snowball-stemmers` package that agree with a cluster's. */
export const SNOWBALL_LANGUAGES: readonly string[] = `armenian basque catalan danish dutch english finnish french german
  hungarian irish italian norwegian porter portuguese romanian russian spanish swedish turkish`.split(/\s+/);

export async function loadSnowball(language: string): Promise<TextRewrite> {
  const stemmer = (await import("snowball-stemmers")).default.newStemmer(language);
  return (word) => stemmer.stem(word);
}
