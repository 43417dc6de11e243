import type { DateParts, Part } from "./date-parts.js";
import { fixedZone, offsetOf, timeZone, UTC } from "./time-zone.js";

/** Reads one piece of a date at `at`. Gives the position after it, or `FAILED`. As in Java, it never backtracks. */
export type Reader = (text: string, at: number, parts: DateParts) => number;

export const FAILED = -1;

/** A part that is written as a number. */
export interface NumericPart {
  readonly part: Part;
  readonly least: number;
  readonly most: number;
  readonly convert?: (written: number) => number;
}

export const YEAR: NumericPart = { part: "year", least: -999_999_999, most: 999_999_999 };
export const YEAR_OF_ERA: NumericPart = { ...YEAR, least: 1 };

/** The letters that mean the same number in every kind of pattern. */
export const NUMERIC_LETTERS: Readonly<Record<string, NumericPart>> = {
  M: { part: "month", least: 1, most: 12 },
  L: { part: "month", least: 1, most: 12 },
  d: { part: "day", least: 1, most: 31 },
  D: { part: "dayOfYear", least: 1, most: 366 },
  H: { part: "hour", least: 0, most: 23 },
  k: { part: "hour", least: 1, most: 24, convert: (hour) => hour % 24 },
  K: { part: "hourOfHalfDay", least: 0, most: 11 },
  h: { part: "hourOfHalfDay", least: 1, most: 12, convert: (hour) => hour % 12 },
  m: { part: "minute", least: 0, most: 59 },
  s: { part: "second", least: 0, most: 59 },
};

const ZONE_ID = /(?:UTC?|GMT)?[+-]\d\d:\d\d(?::\d\d)?|[A-Z][\w/]*(?:[+-]\d+|(?:-[A-Za-z]+)*)/y;

export function endOfDigits(text: string, start: number, limit: number): number {
  let at = start;
  for (; at < limit && at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < 48 || code > 57) break;
  }
  return at;
}

export function valueOfDigits(text: string, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) value = value * 10 + text.charCodeAt(at) - 48;
  return value;
}

/** False where the number is out of range, or contradicts what the text said before. */
export function store(parts: DateParts, { part, least, most, convert }: NumericPart, written: number): boolean {
  if (written < least || written > most) return false;
  const value = convert ? convert(written) : written;
  if (parts[part] !== undefined && parts[part] !== value) return false;
  parts[part] = value;
  return true;
}

export function literal(expected: string): Reader {
  return (text, at) => (text.startsWith(expected, at) ? at + expected.length : FAILED);
}

export function sequence(readers: readonly Reader[]): Reader {
  return (text, start, parts) => {
    let at = start;
    for (let index = 0; index < readers.length && at !== FAILED; index++) at = readers[index](text, at, parts);
    return at;
  };
}

export function optional(reader: Reader): Reader {
  return (text, at, parts) => {
    if (at === text.length) return at;
    const before = { ...parts };
    const end = reader(text, at, parts);
    if (end !== FAILED) return end;
    Object.assign(parts, before);
    return at;
  };
}

export function firstOf(...readers: Reader[]): Reader {
  return (text, at, parts) => {
    for (const reader of readers) {
      const end = reader(text, at, parts);
      if (end !== FAILED) return end;
    }
    return FAILED;
  };
}

/** An unsigned number. It leaves `reserved` digits to the numbers that follow without a separator. */
export function digits(part: NumericPart, fewest: number, most: number, reserved = 0): Reader {
  return (text, at, parts) => {
    const available = endOfDigits(text, at, at + most + reserved);
    if (available - at < fewest) return FAILED;
    const end = Math.max(at + fewest, available - reserved);
    return store(parts, part, valueOfDigits(text, at, end)) ? end : FAILED;
  };
}

/** A year that may be negative. With `plusWhenLong`, exactly the years of more than `fewest` digits have a plus. */
export function signedYear(
  part: NumericPart,
  fewest: number,
  most: number,
  plusWhenLong: boolean,
  reserved = 0,
): Reader {
  return (text, at, parts) => {
    const sign = text[at] === "-" || (plusWhenLong && text[at] === "+") ? text[at] : "";
    const start = at + sign.length;
    const available = endOfDigits(text, start, start + most + reserved);
    if (available - start < fewest) return FAILED;
    const end = Math.max(start + fewest, available - reserved);
    const value = valueOfDigits(text, start, end);
    if (sign === "-") return value !== 0 && store(parts, part, -value) ? end : FAILED;
    if (plusWhenLong && end - start > fewest !== (sign === "+")) return FAILED;
    return store(parts, part, value) ? end : FAILED;
  };
}

/** The digits after a second's decimal point. Those past the millisecond are cut off. */
export function fraction(fewest: number, most: number): Reader {
  return (text, at, parts) => {
    const end = endOfDigits(text, at, at + most);
    if (end - at < fewest) return FAILED;
    const kept = Math.min(3, end - at);
    parts.millisecond = valueOfDigits(text, at, at + kept) * 10 ** (3 - kept);
    return end;
  };
}

/** One of `names`, which stand for the numbers from `first` on. */
export function named(part: Part, names: readonly string[], first: number, ignoreCase = false): Reader {
  const spellings = names.map((name) => (ignoreCase ? name.toLowerCase() : name));
  const range = { part, least: first, most: first + names.length };
  return (text, at, parts) => {
    const index = spellings.findIndex((name) =>
      ignoreCase ? text.slice(at, at + name.length).toLowerCase() === name : text.startsWith(name, at),
    );
    return index >= 0 && store(parts, range, first + index) ? at + names[index].length : FAILED;
  };
}

/** An offset from UTC. `shape` is a regular expression for what follows the sign, with a group for each number. */
export function offset(shape: string, zero?: string): Reader {
  const pattern = new RegExp(`([+-])${shape}`, "y");
  return (text, at, parts) => {
    if (zero !== undefined && text.startsWith(zero, at)) {
      parts.zone = UTC;
      return at + zero.length;
    }
    pattern.lastIndex = at;
    const found = pattern.exec(text);
    const size = found ? offsetOf(found[1], Number(found[2]), Number(found[3] ?? 0), Number(found[4] ?? 0)) : undefined;
    if (size === undefined) return FAILED;
    parts.zone = fixedZone(size);
    return pattern.lastIndex;
  };
}

export const zoneId: Reader = (text, at, parts) => {
  ZONE_ID.lastIndex = at;
  const id = ZONE_ID.exec(text)?.[0] ?? "";
  const zone = timeZone(id);
  if (zone === undefined) return FAILED;
  parts.zone = zone;
  return at + id.length;
};
