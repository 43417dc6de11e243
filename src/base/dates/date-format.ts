import { DateParts, type Defaults, instantOfParts } from "./date-parts.js";
import { javaTimeReader } from "./java-time-pattern.js";
import { namedFormatReader } from "./named-formats.js";
import { invalidPattern } from "./pattern-pieces.js";
import { instantOf, UTC } from "./time-zone.js";

export const DEFAULT_DATE_FORMAT = "strict_date_optional_time||epoch_millis";

export interface DateFormat {
  /** Milliseconds since 1970, or undefined where the whole text is not a date in this format. */
  parse(text: string, defaults?: Defaults): number | undefined;
}

type Parser = (text: string, defaults: Defaults) => number | undefined;

const EPOCH = /^(-?)(\d{1,19})(?:\.(\d{0,9}))?$/;
const NO_DEFAULTS: Defaults = {};
const CACHE_SIZE = 256;
const cache = new Map<string, DateFormat>();

/** The `format` of an Elasticsearch date field: named formats and Java patterns, joined by `||`. */
export function dateFormat(spec: string): DateFormat {
  const cached = cache.get(spec);
  if (cached) return cached;
  const parsers = spec
    .replace(/^8/, "")
    .split("||")
    .map((alternative) => parserOf(alternative, spec));
  const format: DateFormat = {
    parse(text, defaults = NO_DEFAULTS) {
      if (text === "") return undefined;
      for (const parser of parsers) {
        const instant = parser(text, defaults);
        if (instant !== undefined) return instant;
      }
      return undefined;
    },
  };
  if (cache.size >= CACHE_SIZE) cache.clear();
  cache.set(spec, format);
  return format;
}

function parserOf(format: string, spec: string): Parser {
  if (format.trim() === "") throw invalidPattern(spec, "is empty, or has an empty alternative");
  if (format === "epoch_millis") return (text, defaults) => parseEpoch(text, 0, defaults);
  if (format === "epoch_second") return (text, defaults) => parseEpoch(text, 3, defaults);
  const read = namedFormatReader(format) ?? javaTimeReader(format);
  // With the year of an era ("y") and no era, Java never compares the weekday with the date.
  const checksWeekday = !format.includes("y");
  return (text, defaults) => {
    const parts = new DateParts();
    if (read(text, 0, parts) !== text.length) return undefined;
    // A cluster's `basic_date` is tied to UTC, whatever zone a query names, except where it rounds up.
    if (format === "basic_date" && !defaults.roundUp) parts.zone = UTC;
    if (!checksWeekday) parts.weekday = undefined;
    // A cluster loses the year of a time that has no month, as in "2005T10".
    if (parts.hour !== undefined && (parts.month ?? parts.dayOfYear) === undefined && !defaults.roundUp)
      parts.year = undefined;
    return instantOfParts(parts, defaults);
  };
}

/** `decimals` is how many digits after the point are still whole milliseconds. */
function parseEpoch(text: string, decimals: number, { roundUp, zone = UTC }: Defaults): number | undefined {
  const [, sign, whole, fraction = ""] = EPOCH.exec(text) ?? [];
  if (whole === undefined || fraction.length > decimals + 6) return undefined;
  const size = Number(whole + fraction.slice(0, decimals).padEnd(decimals, "0"));
  if (size >= 2 ** 63) return undefined;
  const instant = sign === "-" ? 0 - size - (Number(fraction.slice(decimals)) > 0 ? 1 : 0) : size;
  // A cluster reads even these as times on the clock of the query's zone.
  return instantOf(roundUp && fraction === "" ? instant + 10 ** decimals - 1 : instant, zone);
}
