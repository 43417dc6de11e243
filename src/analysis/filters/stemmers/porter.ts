/** Martin Porter's stemmer. Unlike the packages of that name it keeps case: a capital counts as a consonant. */

const DERIVATIONS = endings(`ational:ate tional:tion enci:ence anci:ance izer:ize bli:ble alli:al entli:ent eli:e
  ousli:ous ization:ize ation:ate ator:ate alism:al iveness:ive fulness:ful ousness:ous aliti:al iviti:ive biliti:ble
  logi:log`);
const ADJECTIVES = endings("icate:ic ative alize:al iciti:ic ical:ic ful ness");
const REMAINDERS = endings("al ance ence er ic able ible ant ement ment ent sion:s tion:t ou ism ate iti ous ive ize");

function endings(list: string): string[][] {
  return list.split(/\s+/).map((entry) => entry.split(":"));
}

export function porter(word: string): string {
  if (word.length < 3) return word;
  let stem = dropInflection(word.replace(/(?:(?<=ss|i)e|(?<!s))s$/, ""));
  if (stem.endsWith("y") && shapeOf(stem.slice(0, -1)).includes("v")) stem = `${stem.slice(0, -1)}i`;
  stem = replaceEnding(replaceEnding(stem, DERIVATIONS), ADJECTIVES);
  return tidyEnd(dropRemainder(stem));
}

/** `c` for each consonant and `v` for each vowel. */
function shapeOf(word: string): string {
  let shape = "";
  for (let at = 0; at < word.length; at++) {
    shape += "aeiou".includes(word[at]) || (word[at] === "y" && shape.endsWith("c")) ? "v" : "c";
  }
  return shape;
}

function measure(word: string): number {
  return shapeOf(word).split("vc").length - 1;
}

function isShortSyllable(word: string): boolean {
  return measure(word) === 1 && shapeOf(word).endsWith("cvc") && !/[wxy]$/.test(word);
}

function dropInflection(word: string): string {
  if (word.endsWith("eed")) return measure(word.slice(0, -3)) > 0 ? word.slice(0, -1) : word;
  const stem = word.replace(/(?:ed|ing)$/, "");
  if (stem === word || !shapeOf(stem).includes("v")) return word;
  if (/(?:at|bl|iz)$/.test(stem)) return `${stem}e`;
  if (stem.at(-1) === stem.at(-2) && shapeOf(stem).endsWith("c")) return /[lsz]$/.test(stem) ? stem : stem.slice(0, -1);
  return isShortSyllable(stem) ? `${stem}e` : stem;
}

function replaceEnding(word: string, candidates: readonly string[][]): string {
  const [ending, replacement = ""] = candidates.find(([candidate]) => word.endsWith(candidate)) ?? [];
  if (ending === undefined) return word;
  const stem = word.slice(0, -ending.length);
  return measure(stem) > 0 ? stem + replacement : word;
}

function dropRemainder(word: string): string {
  const [ending, kept = ""] = REMAINDERS.find(([candidate]) => word.endsWith(candidate)) ?? [];
  if (ending === undefined) return word;
  const stem = word.slice(0, -ending.length) + kept;
  return measure(stem) > 1 ? stem : word;
}

function tidyEnd(word: string): string {
  const dropsE = word.endsWith("e") && measure(word) > 0 && !isShortSyllable(word.slice(0, -1));
  const stem = dropsE ? word.slice(0, -1) : word;
  return stem.endsWith("ll") && measure(stem) > 1 ? stem.slice(0, -1) : stem;
}
