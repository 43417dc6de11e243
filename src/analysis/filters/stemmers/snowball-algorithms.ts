import type { TextRewrite } from "../shared/rewrite-text.js";

/** The algorithms that have been compared with a cluster's. */
export const SNOWBALL_LANGUAGES: readonly string[] = `catalan danish dutch english french german hungarian italian
  norwegian porter portuguese romanian russian spanish swedish turkish`.split(/\s+/);

/** The package predates Snowball 2, which changed three of them. */
export async function loadSnowball(language: string): Promise<TextRewrite> {
  if (language === "french") return (await import("./snowball-french.js")).snowballFrench;
  const stemmer = (await import("snowball-stemmers")).default.newStemmer(language);
  if (language === "russian") return (word) => stemmer.stem(word.replaceAll("ё", "е"));
  if (language === "danish") return (word) => keepingDoubledSign(word, stemmer.stem(word));
  return (word) => stemmer.stem(word);
}

/** Danish undoubles only a final consonant from b to z, so that `1000` stays. */
function keepingDoubledSign(word: string, stem: string): string {
  const last = stem.slice(-1);
  return /[^a-z]/.test(last) && word.startsWith(stem + last) ? stem + last : stem;
}
