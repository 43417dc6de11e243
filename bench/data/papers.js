import { Chance } from "./chance.js";

const SMALL_WORDS = ["of", "the", "for", "and", "in", "a", "with", "on"];

/** Citations of papers: long titles with typos and lost words, authors in any order. `truth` names the paper. */
export function papers(count, seed = 1) {
  const chance = new Chance(seed);
  const vocabulary = chance.words(40_000, 2, 4);
  const surnames = chance.words(20_000, 2, 3);
  const titleWord = (_, at) =>
    at % 3 === 1 && chance.happens(0.7) ? chance.pick(SMALL_WORDS) : chance.common(vocabulary);
  return chance.scatter(count, function* () {
    const title = Array.from({ length: 8 + chance.below(10) }, titleWord);
    const authors = Array.from({ length: 1 + chance.below(4) }, () => chance.common(surnames));
    const year = String(1980 + chance.below(45));
    do {
      yield {
        title: title.flatMap((word) => (chance.happens(0.02) ? [] : chance.mistyped(word, 0.04))).join(" "),
        authors: chance.maybe(0.9, (chance.happens(0.3) ? authors.toReversed() : authors).join(", ")),
        year: chance.maybe(0.9, year),
      };
    } while (chance.happens(0.5));
  });
}
