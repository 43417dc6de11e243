/** Snowball's French stemmer, as revised in its version 2: the package has the earlier treatment of `ë` and `ï`. */

const VOWELS = "aeiouyâàëéêèïîôûù";
const VOWEL = new RegExp(`[${VOWELS}]`);
const VERB_REGION = new RegExp(`^(?:[${VOWELS}]{2}.|par|col|tap|.+?[${VOWELS}])`, "s");
const SYLLABLE = new RegExp(`[${VOWELS}][^${VOWELS}]`);
const LAST_ACCENT = new RegExp(`[éè](?=[^${VOWELS}]+$)`);
const NOUN_ENDING =
  /(?:eux|eaux|aux|[ae]mment|(?:ance|iqUe|isme|able|iste|atrice|ateur|ation|logie|u[st]ion|ence|ité|if|ive|euse|(?:isse|e)?ment)s?)$/;
const IR_VERB_ENDING =
  /(?:î(?:mes|t|tes)|i(?:es?|s|t)?|ir(?:a|ai[st]?|aIent|as|ent|i?ez|i?ons|ont)?|iss(?:aIent|ai[st]|ante?s?|e|ent|es|i?ez|i?ons))$/;
const VERB_ENDING =
  /(?:ions|ée?s?|èrent|er(?:a|ai[st]?|aIent|as|i?ez|i?ons|ont)?|i?ez|e?(?:â(?:mes|t|tes)|a(?:i[st]?|Ient|nte?s?|s|sse(?:nt|s)?|ssiez|ssions)?))$/;

/** A word, with the places where its regions RV, R1 and R2 begin. */
class Word {
  readonly rv: number;
  readonly r1: number;
  readonly r2: number;

  constructor(public text: string) {
    const afterSyllable = (from: number): number => {
      const at = text.slice(from).search(SYLLABLE);
      return at < 0 ? text.length : from + at + 2;
    };
    this.rv = VERB_REGION.exec(text)?.[0].length ?? text.length;
    this.r1 = afterSyllable(0);
    this.r2 = afterSyllable(this.r1);
  }

  /** Does nothing unless the word has this ending, within the region. */
  replace(ending: string, region: number, replacement = ""): boolean {
    if (!this.text.endsWith(ending) || this.text.length - ending.length < region) return false;
    this.text = this.text.slice(0, -ending.length) + replacement;
    return true;
  }

  dropOrReplace(ending: string, region: number, replacement: string): boolean {
    return this.replace(ending, this.r2) || this.replace(ending, region, replacement);
  }

  longestInRv(endings: RegExp): string | undefined {
    return endings.exec(this.text.slice(this.rv))?.[0];
  }

  letterBefore(ending: string): string {
    return this.text.charAt(this.text.length - ending.length - 1);
  }
}

export function snowballFrench(text: string): string {
  const word = new Word(markConsonants(text));
  if (dropNounEnding(word) || dropIrVerbEnding(word) || dropVerbEnding(word)) {
    word.text = word.text.replace(/Y$/, "i").replace(/ç$/, "c");
  } else dropResidue(word);
  return word.text
    .replace(/(?<=[eo]n)n$|(?<=et)t$|(?<=ei?l)l$/, "")
    .replace(LAST_ACCENT, "e")
    .replace(/[IUY]|H[ei]?/g, (mark) => ({ He: "ë", Hi: "ï", H: "" })[mark] ?? mark.toLowerCase());
}

/** Capitals mark the vowels that act as consonants, and an H marks a diaeresis. */
function markConsonants(text: string): string {
  const letters = text.split("");
  const isVowel = (at: number): boolean => VOWEL.test(letters[at] ?? "");
  for (let at = 0; at < letters.length; at++) {
    const [letter, next] = [letters[at], letters[at + 1]];
    const isGlide = next === "y" || ((next === "u" || next === "i") && isVowel(at + 2));
    if ((isVowel(at) && isGlide) || (letter === "q" && next === "u")) letters[at + 1] = next.toUpperCase();
    if (letter === "ë" || letter === "ï") letters.splice(at, 1, "H", letter === "ë" ? "e" : "i");
    else if (letter === "y" && isVowel(at + 1)) letters[at] = "Y";
  }
  return letters.join("");
}

function dropNounEnding(word: Word): boolean {
  const ending = NOUN_ENDING.exec(word.text)?.[0];
  if (ending === undefined) return false;
  const singular = ending.replace(/s$/, "");
  switch (singular) {
    case "logie":
      return word.replace(ending, word.r2, "log");
    case "usion":
    case "ution":
      return word.replace(ending, word.r2, "u");
    case "ence":
      return word.replace(ending, word.r2, "ent");
    case "eaux":
      return word.replace(ending, 0, "eau");
    case "aux":
      return word.replace(ending, word.r1, "al");
    case "euse":
      return word.dropOrReplace(ending, word.r1, "eux");
    case "issement":
      return !VOWEL.test(word.letterBefore(ending)) && word.replace(ending, word.r1);
    // An adverb's stem goes on to the steps for verbs.
    case "amment":
    case "emment":
      word.replace(ending, word.rv, `${ending[0]}nt`);
      return false;
    case "ment":
      if (VOWEL.test(word.letterBefore(ending))) word.replace(ending, word.rv + 1);
      return false;
    default:
      if (!word.replace(ending, singular === "ement" ? word.rv : word.r2)) return false;
      dropInnerEnding(word, singular);
      return true;
  }
}

function dropInnerEnding(word: Word, dropped: string): boolean {
  const { rv, r1, r2 } = word;
  const dropIc = (): boolean => word.dropOrReplace("ic", 0, "iqU");
  if (dropped === "if" || dropped === "ive") return word.replace("at", r2) && dropIc();
  if (dropped === "ité") return word.dropOrReplace("abil", 0, "abl") || dropIc() || word.replace("iv", r2);
  if (dropped !== "ement") return dropped.startsWith("at") && dropIc();
  if (word.replace("iv", r2)) return word.replace("at", r2);
  return (
    word.dropOrReplace("eus", r1, "eux") ||
    ["abl", "iqU"].some((ending) => word.replace(ending, r2)) ||
    ["ièr", "Ièr"].some((ending) => word.replace(ending, rv, "i"))
  );
}

function dropIrVerbEnding(word: Word): boolean {
  const ending = word.longestInRv(IR_VERB_ENDING);
  return ending !== undefined && !`H${VOWELS}`.includes(word.letterBefore(ending)) && word.replace(ending, word.rv + 1);
}

function dropVerbEnding(word: Word): boolean {
  const ending = word.longestInRv(VERB_ENDING);
  return ending !== undefined && word.replace(ending, ending === "ions" ? word.r2 : 0);
}

function dropResidue(word: Word): void {
  word.text = word.text.replace(/(?<=Hi|[^aiouès])s$/, "");
  const ending = word.longestInRv(/(?:(?<=[st])ion|[iI](?:er|ère)|e)$/);
  if (ending === "ion") word.replace(ending, word.r2);
  else if (ending !== undefined) word.replace(ending, 0, ending === "e" ? "" : "i");
}
