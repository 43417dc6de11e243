import { isOneOf } from "./letters.js";

/** How many letters are consumed, their primary sound, and the alternate one if it differs. */
export type Sound = readonly [letters: number, primary: string, alternate?: string];

/** An upper-case word, read from a moving place. Offsets count from that place. */
export class Spelling {
  at = 0;
  readonly isSlavoGermanic: boolean;

  constructor(readonly text: string) {
    this.isSlavoGermanic = /[WK]|CZ/.test(text);
  }

  get isGermanic(): boolean {
    return this.begins("VAN ", "VON ", "SCH");
  }

  has(offset: number, ...candidates: string[]): boolean {
    const from = this.at + offset;
    return from >= 0 && candidates.some((candidate) => this.text.startsWith(candidate, from));
  }

  hasOneOf(offset: number, letters: string): boolean {
    return isOneOf(this.text[this.at + offset], letters);
  }

  hasVowel(offset: number): boolean {
    return this.hasOneOf(offset, "AEIOUY");
  }

  begins(...candidates: string[]): boolean {
    return this.has(-this.at, ...candidates);
  }

  endsAt(offset: number): boolean {
    return this.at + offset === this.text.length - 1;
  }

  /** 2 if the next letter is one of these, which the sound then swallows. */
  width(swallowed: string): number {
    return this.hasOneOf(1, swallowed) ? 2 : 1;
  }
}

const SOUNDS: Readonly<Record<string, (word: Spelling) => Sound>> = {
  B: (word) => [word.width("B"), "P"],
  Ç: () => [1, "S"],
  C: soundOfC,
  D: soundOfD,
  F: (word) => [word.width("F"), "F"],
  G: soundOfG,
  H: (word) => ((word.at === 0 || word.hasVowel(-1)) && word.hasVowel(1) ? [2, "H"] : [1, ""]),
  J: soundOfJ,
  K: (word) => [word.width("K"), "K"],
  L: soundOfL,
  M: (word) => [word.has(-1, "UMB") && (word.endsAt(1) || word.has(2, "ER")) ? 2 : word.width("M"), "M"],
  N: (word) => [word.width("N"), "N"],
  Ñ: () => [1, "N"],
  P: (word) => (word.has(1, "H") ? [2, "F"] : [word.width("PB"), "P"]),
  Q: (word) => [word.width("Q"), "K"],
  R: soundOfR,
  S: soundOfS,
  T: soundOfT,
  V: (word) => [word.width("V"), "F"],
  W: soundOfW,
  X: soundOfX,
  Z: soundOfZ,
};

export function soundAt(word: Spelling): Sound {
  return SOUNDS[word.text[word.at]]?.(word) ?? [1, word.at === 0 && word.hasVowel(0) ? "A" : ""];
}

function soundOfC(word: Spelling): Sound {
  const isGermanicAch =
    word.at > 1 &&
    !word.hasVowel(-2) &&
    word.has(-1, "ACH") &&
    (!word.hasOneOf(2, "IE") || word.has(-2, "BACHER", "MACHER"));
  if (isGermanicAch || word.has(0, "CHIA")) return [2, "K"];
  if (word.at === 0 && word.has(0, "CAESAR")) return [2, "S"];
  if (word.has(0, "CH")) return soundOfCh(word);
  if (word.has(0, "CZ") && !word.has(-2, "WICZ")) return [2, "S", "X"];
  if (word.has(1, "CIA")) return [3, "X"];
  if (word.has(0, "CC") && !(word.at === 1 && word.begins("M"))) {
    if (!word.hasOneOf(2, "IEH") || word.has(2, "HU")) return [2, "K"];
    return [3, (word.at === 1 && word.begins("A")) || word.has(-1, "UCCEE", "UCCES") ? "KS" : "X"];
  }
  if (word.hasOneOf(1, "KGQ")) return [2, "K"];
  if (word.hasOneOf(1, "IEY")) return [2, "S", word.has(0, "CIO", "CIE", "CIA") ? "X" : "S"];
  if (word.has(1, " C", " Q", " G")) return [3, "K"];
  return [word.has(1, "CE", "CI") ? 1 : word.width("C"), "K"];
}

function soundOfCh(word: Spelling): Sound {
  if (word.at > 0 && word.has(0, "CHAE")) return [2, "K", "X"];
  const isGreek = word.at === 0 && word.has(1, "HARAC", "HARIS", "HOR", "HYM", "HIA", "HEM") && !word.begins("CHORE");
  const isHard =
    word.isGermanic ||
    word.has(-2, "ORCHES", "ARCHIT", "ORCHID") ||
    word.hasOneOf(2, "TS") ||
    ((word.at === 0 || word.hasOneOf(-1, "AOUE")) && (word.hasOneOf(2, "LRNMBHFVW ") || word.endsAt(1)));
  if (isGreek || isHard || word.begins("MC")) return [2, "K"];
  return word.at > 0 ? [2, "X", "K"] : [2, "X"];
}

function soundOfD(word: Spelling): Sound {
  if (!word.has(1, "G")) return [word.width("TD"), "T"];
  return word.hasOneOf(2, "IEY") ? [3, "J"] : [2, "TK"];
}

function soundOfG(word: Spelling): Sound {
  if (word.has(1, "H")) return [2, soundOfGh(word)];
  if (word.has(1, "N")) {
    if (word.isSlavoGermanic) return [2, "KN"];
    if (word.at === 1 && word.hasVowel(-1)) return [2, "KN", "N"];
    return word.has(2, "EY") ? [2, "KN"] : [2, "N", "KN"];
  }
  if (word.has(1, "LI") && !word.isSlavoGermanic) return [2, "KL", "L"];
  if (word.at === 0 && word.has(1, "Y", "ES", "EP", "EB", "EL", "EY", "IB", "IL", "IN", "IE", "EI", "ER")) {
    return [2, "K", "J"];
  }
  const isSoftAfterAll = word.begins("DANGER", "RANGER", "MANGER") || word.has(-1, "E", "I", "RGY", "OGY");
  if (word.has(1, "ER", "Y") && !isSoftAfterAll) return [2, "K", "J"];
  if (!word.hasOneOf(1, "EIY") && !word.has(-1, "AGGI", "OGGI")) return [word.width("G"), "K"];
  if (word.isGermanic || word.has(1, "ET")) return [2, "K"];
  return word.has(1, "IER") ? [2, "J"] : [2, "J", "K"];
}

function soundOfGh(word: Spelling): string {
  if (word.at === 0) return word.has(2, "I") ? "J" : "K";
  if (!word.hasVowel(-1)) return "K";
  if (word.hasOneOf(-2, "BHD") || word.hasOneOf(-3, "BHD") || word.hasOneOf(-4, "BH")) return "";
  if (word.has(-1, "U") && word.hasOneOf(-3, "CGLRT")) return "F";
  return word.has(-1, "I") ? "" : "K";
}

function soundOfJ(word: Spelling): Sound {
  if (word.begins("SAN ") || word.text === "JOSE" || (word.at === 0 && word.begins("JOSE "))) return [1, "H"];
  if (word.has(0, "JOSE")) return [1, "J", "H"];
  const width = word.width("J");
  if (word.at === 0) return [width, "J", "A"];
  if (word.hasVowel(-1) && !word.isSlavoGermanic && word.hasOneOf(1, "AO")) return [width, "J", "H"];
  if (word.endsAt(0)) return [width, "J", " "];
  return [width, word.hasOneOf(1, "LTKSNMBZ") || word.hasOneOf(-1, "SKL") ? "" : "J"];
}

function soundOfL(word: Spelling): Sound {
  if (!word.has(1, "L")) return [1, "L"];
  const isSpanish =
    (word.endsAt(2) && word.has(-1, "ILLO", "ILLA", "ALLE")) || (word.has(-1, "ALLE") && /[AO]S?$/.test(word.text));
  return [2, "L", isSpanish ? "" : "L"];
}

function soundOfR(word: Spelling): Sound {
  const isFrench = word.endsAt(0) && !word.isSlavoGermanic && word.has(-2, "IE") && !word.has(-4, "ME", "MA");
  return [word.width("R"), isFrench ? "" : "R", "R"];
}

function soundOfS(word: Spelling): Sound {
  if (word.has(-1, "ISL", "YSL")) return [1, ""];
  if (word.at === 0 && word.begins("SUGAR")) return [1, "X", "S"];
  if (word.has(1, "H")) return [2, word.has(1, "HEIM", "HOEK", "HOLM", "HOLZ") ? "S" : "X"];
  if (word.has(1, "IO", "IA")) return [3, "S", word.isSlavoGermanic ? "S" : "X"];
  if ((word.at === 0 && word.hasOneOf(1, "MNLW")) || word.has(1, "Z")) return [word.width("Z"), "S", "X"];
  if (word.has(1, "CH")) return soundOfSch(word);
  if (word.has(1, "C")) return [3, word.hasOneOf(2, "IEY") ? "S" : "SK"];
  return [word.width("S"), word.endsAt(0) && word.has(-2, "AI", "OI") ? "" : "S", "S"];
}

function soundOfSch(word: Spelling): Sound {
  if (word.has(3, "ER", "EN")) return [3, "X", "SK"];
  if (word.has(3, "OO", "UY", "ED", "EM")) return [3, "SK"];
  return [3, "X", word.at === 0 && !word.hasOneOf(3, "AEIOUYW") ? "S" : "X"];
}

function soundOfT(word: Spelling): Sound {
  if (word.has(1, "ION", "IA", "CH")) return [3, "X"];
  if (!word.has(1, "H", "TH")) return [word.width("TD"), "T"];
  return word.has(2, "OM", "AM") || word.isGermanic ? [2, "T"] : [2, "0", "T"];
}

function soundOfW(word: Spelling): Sound {
  if (word.has(1, "R")) return [2, "R"];
  if (word.at === 0 && word.hasVowel(1)) return [1, "A", "F"];
  if (word.at === 0 && word.has(1, "H")) return [1, "A"];
  const isSlavicOrFinal =
    (word.endsAt(0) && word.hasVowel(-1)) || word.has(-1, "EWSKI", "EWSKY", "OWSKI", "OWSKY") || word.begins("SCH");
  if (isSlavicOrFinal) return [1, "", "F"];
  return word.has(1, "ICZ", "ITZ") ? [4, "TS", "FX"] : [1, ""];
}

function soundOfX(word: Spelling): Sound {
  if (word.at === 0) return [1, "S"];
  return [word.width("CX"), word.endsAt(0) && word.has(-2, "AU", "OU") ? "" : "KS"];
}

function soundOfZ(word: Spelling): Sound {
  if (word.has(1, "H")) return [2, "J"];
  const mayBeTs = word.has(1, "ZO", "ZI", "ZA") || (word.isSlavoGermanic && word.at > 0 && !word.has(-1, "T"));
  return [word.width("Z"), "S", mayBeTs ? "TS" : "S"];
}
