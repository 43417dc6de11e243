import { dateOfDay, epochDay, modulo } from "./calendar.js";
import { readerOfPieces } from "./java-time-pattern.js";
import { type LetterPiece, unsupportedPattern } from "./pattern-pieces.js";
import {
  digits,
  FAILED,
  firstOf,
  fraction,
  literal,
  NUMERIC_LETTERS,
  offset,
  type Reader,
  sequence,
  signedYear,
  YEAR,
  zoneId,
} from "./readers.js";

/**
 * Elasticsearch's named formats. A single letter is a number of any width, and a run has just its own. Beside the usual
 * letters, `u` is a year of up to five digits, `f` a point and a fraction, `F` the same with a point or a comma, `X` an
 * offset, and `z` that or a zone.
 */
const TEMPLATES = new Map([
  ["strict_date_optional_time", "yyyy[-MM[-dd]]['T'[HH[:mm[:ss[F]]][z]]]"],
  ["strict_date_optional_time_nanos", "yyyy[-MM[-dd]]['T'HH:mm:ss[F][z]]"],
  ["iso8601", "yyyy[-MM[-dd]]['T'[HH[:mm[:ss[F]]]][z]]"],
  ["date_optional_time", "u[-M[-d]]['T'[H[:m[:s[F]][z]]]]"],
  ["strict_date", "yyyy-MM-dd"],
  ["date", "u[-M[-d]]"],
  ["strict_date_time", "yyyy-MM-dd'T'HH:mm:ss[f]z"],
  ["date_time", "u[-M[-d]]'T'H:m[:sf]X"],
  ["strict_date_time_no_millis", "yyyy-MM-dd'T'HH:mm:ssz"],
  ["date_time_no_millis", "u[-M[-d]]'T'H:m[:s][z]"],
  ["strict_date_hour", "yyyy-MM-dd'T'HH"],
  ["date_hour", "u[-M[-d]]'T'H"],
  ["strict_date_hour_minute", "yyyy-MM-dd'T'HH:mm"],
  ["date_hour_minute", "u[-M[-d]]'T'H:m"],
  ["strict_date_hour_minute_second", "yyyy-MM-dd'T'HH:mm:ss"],
  ["date_hour_minute_second", "u[-M[-d]]'T'H:m:s"],
  ["strict_date_hour_minute_second_millis", "yyyy-MM-dd'T'HH:mm:ssf"],
  ["date_hour_minute_second_millis", "u[-M[-d]]'T'H:m:sfff"],
  ["strict_date_hour_minute_second_fraction", "yyyy-MM-dd'T'HH:mm:ssf"],
  ["date_hour_minute_second_fraction", "u[-M[-d]]'T'H:m:sf"],
  ["strict_year", "yyyy"],
  ["year", "y"],
  ["strict_year_month", "yyyy-MM"],
  ["year_month", "y-M"],
  ["strict_year_month_day", "yyyy[-MM[-dd]]"],
  ["year_month_day", "y-M-d"],
  ["strict_ordinal_date", "yyyy-DDD"],
  ["ordinal_date", "yyyy-D"],
  ["strict_hour", "HH"],
  ["hour", "H"],
  ["strict_hour_minute", "HH:mm"],
  ["hour_minute", "H:m"],
  ["strict_hour_minute_second", "HH:mm:ss"],
  ["hour_minute_second", "H:m:s"],
  ["basic_date", "yyyyMMdd"],
  ["basic_date_time", "yyyyMMdd'T'HHmmssfz"],
  ["basic_date_time_no_millis", "yyyyMMdd'T'HHmmssz"],
  ["basic_ordinal_date", "yyyyDDD"],
]);

export const NAMED_FORMATS: readonly string[] = [...TEMPLATES.keys(), "epoch_millis", "epoch_second"];

const OTHER_NAME = /^(?:strict_)?(?:basic_|week|t_time|time$|time_|ordinal_|hour_|rfc3339|epoch_micros)/;
const PRINTED: Readonly<Record<string, string>> = {
  y: "yyyy",
  u: "yyyy",
  D: "DDD",
  f: ".SSS",
  F: ".SSS",
  X: "XXX",
  z: "XXX",
};
const OFFSET = offset("(\\d\\d)(?::?(\\d\\d))?", "Z");

/** Undefined where `name` is no name, and so a pattern. */
export function namedFormatReader(name: string): Reader | undefined {
  const template = templateOf(name);
  if (template === undefined) return undefined;
  return name === "strict_date" ? overflowingReader(template) : readerOfPieces(template, letterReader);
}

/** The `SimpleDateFormat` pattern that prints what the named format prints. */
export function namedFormatPattern(name: string): string | undefined {
  return templateOf(name)
    ?.replace(/[[\]]/g, "")
    .replace(/([yuMdDHmsfFXz])\1*/g, (_run, letter) => PRINTED[letter] ?? letter + letter);
}

function templateOf(name: string): string | undefined {
  const template = TEMPLATES.get(name);
  if (template === undefined && OTHER_NAME.test(name)) throw unsupportedPattern(name, "a rare named format");
  return template;
}

function letterReader({ letter, count }: LetterPiece): Reader {
  switch (letter) {
    case "y":
      return count === 1 ? signedYear(YEAR, 1, 9, false) : signedYear(YEAR, count, count, true);
    case "u":
      return signedYear(YEAR, 1, 5, false);
    case "f":
      return sequence([literal("."), fraction(1, count === 1 ? 9 : count)]);
    case "F":
      return sequence([firstOf(literal("."), literal(",")), fraction(1, 9)]);
    case "X":
      return OFFSET;
    case "z":
      return firstOf(zoneId, OFFSET);
    default:
      return digits(NUMERIC_LETTERS[letter], count, letter === "D" ? 3 : 2);
  }
}

/** For all its name, a cluster's `strict_date` lets months and days run over: February 30th is a day in March. */
function overflowingReader(template: string): Reader {
  const read = readerOfPieces(template, (piece) =>
    piece.letter === "y" ? letterReader(piece) : digits({ ...NUMERIC_LETTERS[piece.letter], least: 0, most: 99 }, 2, 2),
  );
  return (text, at, parts) => {
    const end = read(text, at, parts);
    if (end === FAILED) return FAILED;
    const { year = 0, month = 1, day = 1 } = parts;
    Object.assign(parts, dateOfDay(epochDay(year + Math.floor((month - 1) / 12), modulo(month - 1, 12) + 1, day)));
    return end;
  };
}
