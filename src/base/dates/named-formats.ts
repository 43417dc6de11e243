import { readerOfPieces } from "./java-time-pattern.js";
import { unsupportedPattern } from "./pattern-pieces.js";
import {
  digits,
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
 * Elasticsearch's named formats. Each also has a `strict_` twin, whose numbers have a fixed width. Beside the usual
 * letters, `f` is a point and a fraction, `F` the same with a point or a comma, and `z` a zone or an offset.
 */
const TEMPLATES = new Map([
  ["date_optional_time", "y[-M[-d]]['T'[H[:m[:s[F]]][z]]]"],
  ["date", "y-M-d"],
  ["date_time", "y-M-d'T'H:m:s[f]z"],
  ["date_time_no_millis", "y-M-d'T'H:m:sz"],
  ["date_hour", "y-M-d'T'H"],
  ["date_hour_minute", "y-M-d'T'H:m"],
  ["date_hour_minute_second", "y-M-d'T'H:m:s"],
  ["date_hour_minute_second_millis", "y-M-d'T'H:m:sf"],
  ["date_hour_minute_second_fraction", "y-M-d'T'H:m:sf"],
  ["year", "y"],
  ["year_month", "y-M"],
  ["year_month_day", "y-M-d"],
  ["ordinal_date", "y-D"],
  ["hour", "H"],
  ["hour_minute", "H:m"],
  ["hour_minute_second", "H:m:s"],
]);

/** Those that have no twin. */
const FIXED_TEMPLATES = new Map([
  ["strict_date_optional_time_nanos", "y[-M[-d]]['T'H:m:s[F][z]]"],
  ["iso8601", "y[-M[-d]]['T'[H[:m[:s[F]]][z]]]"],
  ["basic_date", "yMd"],
  ["basic_date_time", "yMd'T'Hmsfz"],
  ["basic_date_time_no_millis", "yMd'T'Hmsz"],
  ["basic_ordinal_date", "yD"],
]);

const OTHER_NAME = /^(?:strict_)?(?:basic_|week|t_time|time$|time_|ordinal_|hour_|rfc3339|epoch_micros)/;
const PRINTED: Readonly<Record<string, string>> = { y: "yyyy", D: "DDD", f: ".SSS", F: ".SSS", z: "XXX" };
const ZONE = firstOf(zoneId, offset("(\\d\\d)(\\d\\d)?"));

/** Undefined where `name` is no name, and so a pattern. */
export function namedFormatReader(name: string): Reader | undefined {
  const template = templateOf(name);
  if (template === undefined) return undefined;
  const strict = !TEMPLATES.has(name);
  return readerOfPieces(template, ({ letter }) => letterReader(letter, strict));
}

/** The `SimpleDateFormat` pattern that prints what the named format prints. */
export function namedFormatPattern(name: string): string | undefined {
  return templateOf(name)
    ?.replace(/[[\]]/g, "")
    .replace(/[yMdDHmsfFz]/g, (letter) => PRINTED[letter] ?? letter + letter);
}

function templateOf(name: string): string | undefined {
  const template = FIXED_TEMPLATES.get(name) ?? TEMPLATES.get(name.replace(/^strict_/, ""));
  if (template === undefined && OTHER_NAME.test(name)) throw unsupportedPattern(name, "a rare named format");
  return template;
}

function letterReader(letter: string, strict: boolean): Reader {
  switch (letter) {
    case "y":
      return strict ? signedYear(YEAR, 4, 4, true) : signedYear(YEAR, 1, 9, false);
    case "D":
      return digits(NUMERIC_LETTERS.D, strict ? 3 : 1, 3);
    case "f":
      return sequence([literal("."), fraction(1, 9)]);
    case "F":
      return sequence([firstOf(literal("."), literal(",")), fraction(1, 9)]);
    case "z":
      return ZONE;
    default:
      return digits(NUMERIC_LETTERS[letter], strict ? 2 : 1, 2);
  }
}
