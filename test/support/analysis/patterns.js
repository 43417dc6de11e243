import { pick, several } from "./random.js";
import { drawnFrom } from "./texts.js";

const pieces = (list) => list.trim().split(/\s+/);

export const EVERYDAY_PATTERNS = pieces(String.raw`
  [^0-9] \W+ \s+ , [-_/] \d+ ^0+ \p{Punct} [^\p{L}\d]+ (\w+)\s(\w+) (\d{3})-?(\d+) (?<=\p{Lower})(?=\p{Upper}) (?i)\b(the|of)\b
  (.)\1+ "([^"]*)" \s+$ ^\s+|\s+$ \p{M} [aeiou] (?U)\W+ @.* (\w+\s?)+$`);

const SETS = pieces(String.raw`
  a a a b b c A 1 é É ñ 🙂 . . - _ \. \_ \- \n \r \t \x41 \x{1F642} \u00e9 \0141 \cJ \Qa.\E \d \D \w \W \s \S \h \H \v \R
  [ab] [^a] [a-c] [A-Z] [^a-z] [à-ÿ] [a-f&&[^c]] [a[b]] [^a[b]] [\w&&[^\d]] [^a-c&&b] []a] [a-] [\d-a] [\Q]-\E] [.$] [\s\S]
  \p{Alpha} \p{Punct} \p{Lower} \p{Upper} \p{Alnum} \p{Space} \p{Graph} \p{Print} \p{XDigit} \p{ASCII} \pL \p{Lu} \P{Ll}
  \p{IsL} \p{gc=Nd} \p{So} \p{IsAlphabetic} \p{IsLowercase} \p{IsWhite_Space} \p{IsPunct} \p{IsGreek} \p{sc=Latn} \p{InGreek}
  \p{InCombiningDiacriticalMarks} \p{InLatin-1Supplement} \p{javaLowerCase} \p{javaWhitespace} \p{LD}`);
const PLACES = pieces(String.raw`^ $ \b \B \A \z \Z \G (?i) (?iu) (?-i) (?m) (?s) (?d) (?U) (?x) \1 \1 \2`).concat(" ");
const MISTAKES = pieces(String.raw`( ) [ * { \y \p{Nope} [b-a] a{2,1} (?P<n>a) \k<none> \x`);
const GROUPS = pieces("( ( ( (?: (?: (?> (?= (?! (?i: (?<name>");
const QUANTIFIERS = pieces("? * + + ?? *? +? ?+ *+ ++ {2} {1,2} {0,2}? {2,} {1,3}+");
const FLAGS = pieces(`
  CASE_INSENSITIVE CASE_INSENSITIVE|UNICODE_CASE MULTILINE DOTALL|COMMENTS UNIX_LINES LITERAL UNICODE_CHARACTER_CLASS
  case_insensitive`);

function term(random, depth) {
  const roll = random();
  if (roll < 0.004) return pick(random, MISTAKES);
  if (roll < 0.15) return pick(random, PLACES);
  if (roll < 0.19)
    return `${pick(random, ["(?<=", "(?<!"])}${pick(random, SETS)}${pick(random, ["", "?", "{1,2}", "|ab"])})`;
  const atom =
    roll < 0.45 && depth > 0 ? `${pick(random, GROUPS)}${alternatives(random, depth - 1)})` : pick(random, SETS);
  return random() < 0.45 ? atom + pick(random, QUANTIFIERS) : atom;
}

function alternatives(random, depth) {
  const branch = () => several(random, 1, 3, () => term(random, depth)).join("");
  return random() < 0.25 ? `${branch()}|${random() < 0.1 ? "" : branch()}` : branch();
}

/** The options `pattern` and `flags`, drawn from all of Java's syntax. */
export function exoticPattern(random) {
  return { pattern: alternatives(random, 2), ...(random() < 0.2 && { flags: pick(random, FLAGS) }) };
}

export const patternText = drawnFrom("aaaabbbcAB11 -_.$éÉñÑω\u0301\u00a0\n\r\u0085🙂");
