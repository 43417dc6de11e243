import { DAY, daysInMonth, epochDay, HOUR, MINUTE, SECOND, weekdayOf } from "./calendar.js";
import { instantOf, type TimeZone, UTC } from "./time-zone.js";

/** What a text said of a date. */
export class DateParts {
  year: number | undefined;
  /** 0 before the common era, 1 within it. */
  era: number | undefined;
  month: number | undefined;
  day: number | undefined;
  dayOfYear: number | undefined;
  weekday: number | undefined;
  hour: number | undefined;
  /** From 0 to 11. */
  hourOfHalfDay: number | undefined;
  /** 0 before noon, 1 after it. */
  halfDay: number | undefined;
  minute: number | undefined;
  second: number | undefined;
  millisecond: number | undefined;
  zone: TimeZone | undefined;
}

export type Part = Exclude<keyof DateParts, "zone">;

export interface Defaults {
  /** The zone of a text that names none. UTC unless given. */
  readonly zone?: TimeZone;
  /** Fills a missing time with 23:59:59.999 instead of midnight. A missing month or day is 1 either way. */
  readonly roundUp?: boolean;
}

const LAST_YEAR = 292_278_993;

/** Milliseconds since 1970, or undefined where the parts name no day of the calendar. */
export function instantOfParts(parts: DateParts, { zone = UTC, roundUp = false }: Defaults): number | undefined {
  const day = dayOf(parts);
  if (
    day === undefined ||
    (parts.weekday !== undefined && parts.day !== undefined && parts.weekday !== weekdayOf(day))
  ) {
    return undefined;
  }
  return instantOf(day * DAY + timeOf(parts, roundUp), parts.zone ?? zone);
}

function dayOf({ year: yearOfEra = 1970, era, month = 1, day = 1, dayOfYear }: DateParts): number | undefined {
  const year = era === 0 ? 1 - yearOfEra : yearOfEra;
  if (Math.abs(year) > LAST_YEAR) return undefined;
  if (dayOfYear === undefined) return day <= daysInMonth(year, month) ? epochDay(year, month, day) : undefined;
  const days = epochDay(year, 1, dayOfYear);
  return days < epochDay(year + 1, 1, 1) ? days : undefined;
}

function timeOf(parts: DateParts, roundUp: boolean): number {
  const { hourOfHalfDay, halfDay } = parts;
  const fill = roundUp ? 1 : 0;
  const clockHour = hourOfHalfDay === undefined || halfDay === undefined ? undefined : hourOfHalfDay + 12 * halfDay;
  const hour = parts.hour ?? clockHour ?? (roundUp ? 23 : undefined);
  // Java drops a time whose hour it cannot tell, such as "hh:mm" without AM or PM.
  if (hour === undefined) return 0;
  const { minute = 59 * fill, second = 59 * fill, millisecond = 999 * fill } = parts;
  return hour * HOUR + minute * MINUTE + second * SECOND + millisecond;
}
