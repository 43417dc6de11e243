import { translate } from "../shared/translate.js";
import { firstOf, fromLength, inTurn, rule } from "./suffix-rules.js";

const singleFinalLetter = rule(0, "(\\p{L})\\1", "$1");

const lastSuffixes = inTurn(
  rule(5, "ète", "et"),
  rule(9, "ique"),
  firstOf([
    [9, "esse", "e"],
    [8, "inage", "in"],
    [13, "ualisation", "uel"],
    [10, "isation|isateur"],
    [9, "[ai]tion"],
  ]),
);

const middleSuffixes = inTurn(
  rule(7, "trice", "teur"),
  firstOf(
    [
      [6, "ième"],
      [8, "teuse", "ter"],
      [7, "teur", "ter"],
      [6, "euse", "eu"],
      [9, "ère", "er"],
      [8, "ive", "if"],
      [5, "([fm])olle", "$1ou"],
      [10, "nnel(?:le)?", "n"],
    ],
    lastSuffixes,
  ),
);

const suffixes = firstOf(
  [
    [10, "issement", "ir"],
    [9, "issant", "ir"],
    [8, "ivement", "if"],
    [7, "ement", "e"],
    [12, "ficatrice", "fier"],
    [11, "ficateur", "fier"],
    [10, "catrice", "quer"],
    [9, "cateur", "quer"],
    [9, "atrice", "er"],
    [8, "ateur", "er"],
  ],
  middleSuffixes,
);

/** Jacques Savoy's light stemmer. */
export const lightFrench = inTurn(
  firstOf([
    [6, "(?<!e)aux", "al"],
    [6, "x"],
  ]),
  rule(4, "x"),
  rule(4, "s"),
  suffixes,
  fromLength(5, translate({ a: "àáâ", o: "ô", e: "èéê", u: "ùû", i: "î", c: "ç" }), (word) =>
    word.replace(/(?=[\0-\uffff])(\p{L})\1+/gu, "$1"),
  ),
  rule(5, "ie"),
  fromLength(5, rule(0, "e?e?r?"), singleFinalLetter),
);

export const minimalFrench = fromLength(
  6,
  firstOf(
    [
      [0, "aux", "al"],
      [0, "x"],
    ],
    inTurn(rule(0, "é?e?r?s?"), singleFinalLetter),
  ),
);
