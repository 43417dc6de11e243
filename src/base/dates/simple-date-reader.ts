import { abbreviate, HOUR, MONTH_NAMES, WEEKDAY_NAMES } from "./calendar.js";
import type { Part } from "./date-parts.js";
import { invalidPattern, type LetterPiece, type Piece } from "./pattern-pieces.js";
import {
  endOfDigits,
  FAILED,
  firstOf,
  literal,
  NUMERIC_LETTERS,
  type NumericPart,
  named,
  offset,
  type Reader,
  sequence,
  store,
  valueOfDigits,
  YEAR_OF_ERA,
} from "./readers.js";
import { isNumeric } from "./simple-date-printer.js";
import { fixedZone } from "./time-zone.js";

const PARTS: Readonly<Record<string, NumericPart>> = {
  ...NUMERIC_LETTERS,
  y: YEAR_OF_ERA,
  Y: YEAR_OF_ERA,
  u: { part: "weekday", least: 1, most: 7 },
  S: { part: "millisecond", least: 0, most: 999 },
};
/** Weeks are only checked for their range: they do not move the date. */
const LAST_WEEK: Readonly<Record<string, number>> = { w: 53, W: 6, F: 5 };
const ISO_OFFSETS = ["(\\d\\d)", "(\\d\\d)(\\d\\d)", "(\\d\\d):(\\d\\d)"];
const ZONE_HOURS = Object.entries({
  "Coordinated Universal Time": 0,
  UTC: 0,
  GMT: 0,
  CET: 1,
  CEST: 2,
  EST: -5,
  EDT: -4,
  CST: -6,
  CDT: -5,
  MST: -7,
  MDT: -6,
  PST: -8,
  PDT: -7,
});

/** Reads dates as a `SimpleDateFormat` that is not lenient does: widths are free, but ranges are not. */
export function simpleDateReader(pattern: string, pieces: readonly Piece[]): Reader {
  const readers = pieces.map((piece, index): Reader => {
    if (piece.kind !== "letter") return literal(piece.kind === "literal" ? piece.text : "");
    if (isNumeric(piece)) return numberReader(piece, isNumeric(pieces[index + 1]));
    const reader = wordReader(piece);
    if (!reader) throw invalidPattern(pattern, `has the unknown pattern letter "${piece.letter.repeat(piece.count)}"`);
    return (text, at, parts) => reader(text, afterBlanks(text, at), parts);
  });
  return sequence(readers);
}

/** A number keeps to the width of its letters only where another number `abuts` it. */
function numberReader({ letter, count }: LetterPiece, abuts: boolean): Reader {
  const mayLackCentury = "yY".includes(letter) && count <= 2;
  return (text, at, parts) => {
    const start = afterBlanks(text, at);
    const end = endOfDigits(text, start, abuts ? at + count : text.length);
    if (end === start) return FAILED;
    const value = valueOfDigits(text, start, end);
    if (letter in LAST_WEEK) return value >= 1 && value <= LAST_WEEK[letter] ? end : FAILED;
    return store(parts, PARTS[letter], mayLackCentury && end - start === 2 ? withCentury(value) : value) ? end : FAILED;
  };
}

/** Java places a two-digit year within the 80 years before today and the 20 after. */
function withCentury(year: number): number {
  const first = new Date().getUTCFullYear() - 80;
  return first + ((year + 100 - (first % 100)) % 100);
}

function wordReader({ letter, count }: LetterPiece): Reader | undefined {
  switch (letter) {
    case "G":
      return named("era", ["BC", "AD"], 0, true);
    case "M":
    case "L":
      return longOrShort("month", MONTH_NAMES);
    case "E":
      return longOrShort("weekday", WEEKDAY_NAMES);
    case "a":
      return named("halfDay", ["AM", "PM"], 0, true);
    case "z":
    case "Z":
      return firstOf(offset(ISO_OFFSETS[1]), sequence([literal("GMT"), offset("(\\d\\d?):(\\d\\d)")]), zoneName);
    case "X":
      return count <= 3 ? offset(ISO_OFFSETS[count - 1], "Z") : undefined;
    default:
      return undefined;
  }
}

function longOrShort(part: Part, names: readonly string[]): Reader {
  return firstOf(named(part, names, 1, true), named(part, names.map(abbreviate), 1, true));
}

const zoneName: Reader = (text, at, parts) => {
  const found = ZONE_HOURS.find(([name]) => text.startsWith(name, at));
  if (!found) return FAILED;
  parts.zone = fixedZone(found[1] * HOUR);
  return at + found[0].length;
};

function afterBlanks(text: string, start: number): number {
  let at = start;
  while (text[at] === " " || text[at] === "\t") at++;
  return at;
}
