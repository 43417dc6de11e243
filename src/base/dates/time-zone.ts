import { DAY, HOUR, MINUTE, SECOND } from "./calendar.js";

/** How far the local clock is ahead of UTC at an instant, both in milliseconds. */
export type TimeZone = (instant: number) => number;

const OFFSET = /^(?:UTC?|GMT)?([+-])(?:(\d)|(\d\d)(?:(:?)(\d\d)(?:\4(\d\d))?)?)$/;
const UTC_NAMES = new Set(["Z", "UT", "UTC", "GMT"]);
const REGION = /^(?:[A-Z][\w+-]*(?:\/[A-Z][\w+-]*)+|[CEMW]ET|[A-Z][a-z]+|[A-Z]ST\d[A-Z]DT)$/;
const LAST_DATE = 8.64e15;
const regions = new Map<string, TimeZone>();

export const UTC: TimeZone = () => 0;

export function fixedZone(offset: number): TimeZone {
  return () => offset;
}

/** The zone of a Java zone ID: `Z`, `+01:00`, `UTC+1`, `Europe/Oslo`. */
export function timeZone(id: string): TimeZone | undefined {
  if (UTC_NAMES.has(id)) return UTC;
  const found = OFFSET.exec(id);
  if (!found) return REGION.test(id) ? regionZone(id) : undefined;
  const [, sign, hour, hours = hour, , minutes = "0", seconds = "0"] = found;
  const offset = offsetOf(sign, Number(hours), Number(minutes), Number(seconds));
  return offset === undefined ? undefined : fixedZone(offset);
}

export function offsetOf(sign: string, hours: number, minutes: number, seconds: number): number | undefined {
  const size = hours * HOUR + minutes * MINUTE + seconds * SECOND;
  if (minutes > 59 || seconds > 59 || size > 18 * HOUR) return undefined;
  return sign === "-" ? -size : size;
}

/**
 * The instant at which a zone's clocks show `local`. A time that occurs twice takes the `preferred` offset or else the
 * earlier one, and a time that is skipped moves forward by the length of the jump.
 */
export function instantOf(local: number, zone: TimeZone, preferred?: number): number {
  if (zone === UTC) return local;
  const before = zone(local - DAY);
  const offsets = [preferred ?? before, before, zone(local + DAY)];
  return local - (offsets.find((offset) => zone(local - offset) === offset) ?? before);
}

function regionZone(id: string): TimeZone | undefined {
  const known = regions.get(id);
  if (known) return known;
  const printer = offsetPrinter(id);
  if (!printer) return undefined;
  const zone: TimeZone = (instant) => {
    const printed = printer.format(Math.max(-LAST_DATE, Math.min(LAST_DATE, instant)));
    return timeZone(printed.slice(printed.indexOf("GMT")).replace("\u2212", "-"))?.(instant) ?? 0;
  };
  regions.set(id, zone);
  return zone;
}

function offsetPrinter(id: string): Intl.DateTimeFormat | undefined {
  try {
    return new Intl.DateTimeFormat("en-US", { timeZone: id, timeZoneName: "longOffset" });
  } catch {
    return undefined;
  }
}
