import { SECOND } from "./calendar.js";
import { dateFormat } from "./date-format.js";
import { DateParts, instantOfParts } from "./date-parts.js";
import { namedFormatPattern } from "./named-formats.js";
import { piecesOf } from "./pattern-pieces.js";
import { FAILED } from "./readers.js";
import { simpleDatePrinter } from "./simple-date-printer.js";
import { simpleDateReader } from "./simple-date-reader.js";

export interface SimpleDateFormat {
  /** Prints an instant in UTC. */
  format(millis: number): string;
  /** Milliseconds since 1970, or undefined where the whole text is not a date in this format. */
  parse(text: string): number | undefined;
  /** Whether the text starts with a date, whatever follows it. */
  parsesBeginning(text: string): boolean;
}

/**
 * The `format` of a date attribute: a pattern of Java's `SimpleDateFormat` with English names, or one of
 * Elasticsearch's named formats. Of alternatives joined by `||` any may parse, and the first one prints.
 */
export function simpleDateFormat(pattern: string): SimpleDateFormat {
  const formats = pattern.split("||").map((alternative) => fromName(alternative) ?? fromPattern(alternative));
  if (formats.length === 1) return formats[0];
  return {
    format: formats[0].format,
    parse: (text) => formats.reduce<number | undefined>((found, format) => found ?? format.parse(text), undefined),
    parsesBeginning: (text) => formats.some((format) => format.parsesBeginning(text)),
  };
}

function fromName(name: string): SimpleDateFormat | undefined {
  const format = namedPrinter(name);
  if (!format) return undefined;
  const { parse } = dateFormat(name);
  return { format, parse: (text) => parse(text), parsesBeginning: (text) => parse(text) !== undefined };
}

function namedPrinter(name: string): SimpleDateFormat["format"] | undefined {
  if (name === "epoch_millis") return String;
  if (name === "epoch_second") return (millis) => String(millis / SECOND);
  const pattern = namedFormatPattern(name);
  return pattern === undefined ? undefined : simpleDatePrinter(piecesOf(pattern, false));
}

function fromPattern(pattern: string): SimpleDateFormat {
  const pieces = piecesOf(pattern, false);
  const reader = simpleDateReader(pattern, pieces);
  const read = (text: string, whole: boolean): number | undefined => {
    const parts = new DateParts();
    const end = reader(text, 0, parts);
    if (end === FAILED || end === 0 || (whole && end < text.length)) return undefined;
    // Unlike java.time, SimpleDateFormat counts a missing hour or half of the day as zero.
    parts.hourOfHalfDay ??= 0;
    parts.halfDay ??= 0;
    return instantOfParts(parts, {});
  };
  return {
    format: simpleDatePrinter(pieces),
    parse: (text) => read(text, true),
    parsesBeginning: (text) => read(text, false) !== undefined,
  };
}
