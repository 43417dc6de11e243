/** Jacques Savoy's light and minimal stemmers, and the like, for the languages where they take a few lines. */
import { translate } from "../shared/translate.js";
import { firstOf, fromLength, inTurn, rule } from "./suffix-rules.js";

const plainVowels = translate({ a: "àáâä", e: "èéêë", i: "ìíîï", o: "òóôö", u: "ùúûü" });

export const minimalEnglish = firstOf([
  [3, "([us]s)", "$1"],
  [4, "(?<![ae])ies", "y"],
  [3, "(?<![iaoe]e)s"],
]);

export const lightGerman = inTurn(
  translate({ a: "àáâä", i: "ìíîï", o: "òóôö", u: "ùúûü" }),
  firstOf([
    [6, "ern"],
    [5, "e[mnrs]"],
    [4, "e|(?<=[bdfghklmnt])s"],
  ]),
  firstOf([
    [6, "est"],
    [5, "e[rn]|(?<=[bdfghklmnt])st"],
  ]),
);

export const minimalGerman = fromLength(
  5,
  translate({ a: "ä", o: "ö", u: "ü" }),
  firstOf([
    [7, "nen"],
    [6, "e[nsr]|se"],
    [0, "[nesr]"],
  ]),
);

export const lightSpanish = fromLength(
  5,
  plainVowels,
  firstOf([
    [0, "eses", "es"],
    [0, "ces", "z"],
    [0, "[oae]s?"],
  ]),
);

export const lightItalian = fromLength(6, plainVowels, rule(0, "[ih]?[ei]|i?[ao]"));

export const lightPortuguese = fromLength(
  4,
  firstOf([
    [5, "(?<=[rslz])es"],
    [4, "ns", "m"],
    [5, "[eé]is", "el"],
    [5, "ais", "al"],
    [5, "óis", "ol"],
    [5, "is", "il"],
    [4, "[õã]es", "ão"],
    [7, "mente"],
    [4, "s"],
  ]),
  firstOf([
    [8, "(inh|iac|eir)a", "$1o"],
    [7, "(os|ic|id|ad|iv|am)a", "$1o"],
    [7, "ona", "ão"],
    [7, "ora", "or"],
    [7, "esa", "ês"],
    [7, "na", "no"],
  ]),
  rule(5, "[eao]"),
  plainVowels,
  translate({ a: "ã", o: "õ", c: "ç" }),
);

const NOT_PLURAL =
  "aliás|pires|lápis|cais|mais|mas|menos|férias|fezes|pêsames|crúcis|gás|atrás|moisés|através|convés|ês|país|após|ambas|ambos|messias|depois";

/** The plural step of Orengo and Huyck's stemmer. */
export const minimalPortuguese = firstOf([
  [3, "ns", "m"],
  [6, "ões", "ão"],
  [4, "ães(?<!^mães)", "ão"],
  [4, "ais(?<!^[cm]ais)", "al"],
  [5, "[eé]is", "el"],
  [5, "óis", "ol"],
  [4, "is(?<!^(?:lápis|cais|mais|crúcis|biquínis|pois|depois|dois|leis))", "il"],
  [6, "les", "l"],
  [6, "res(?<!^árvores)", "r"],
  [3, `s(?<!^(?:${NOT_PLURAL}))`],
]);

export const lightSwedish = inTurn(
  rule(5, "s"),
  firstOf([
    [8, "elser|heten"],
    [7, "arne|erna|ande|else|aste|orna|aren"],
    [6, "are|ast|het"],
    [5, "ar|er|or|en|at|te|et"],
    [4, "[taen]"],
  ]),
);

export const lightRussian = inTurn(
  firstOf([
    [7, "иями|оями"],
    [6, "иям|иях|оях|ями|оям|оьв|ами|его|ему|ери|ими|ого|ому|ыми|оев"],
    [5, "ая|яя|ях|юю|ах|ею|их|ия|ию|ьв|ою|ую|ям|ых|ея|ам|ем|ей|ём|ев|ий|им|ое|ой|ом|ов|ые|ый|ым|ми"],
    [4, "[аеиоуйыяь]"],
  ]),
  rule(4, "[ьи]|(?<=н)н"),
);
