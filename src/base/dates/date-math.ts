import { DAY, dateOfDay, daysInMonth, epochDay, HOUR, MINUTE, modulo, SECOND, weekdayOf } from "./calendar.js";
import type { DateFormat } from "./date-format.js";
import type { Defaults } from "./date-parts.js";
import { instantOf, type TimeZone, UTC } from "./time-zone.js";

const STEP = /(?:([+-])(\d*)|\/(?:0*1)?)([yMwdhHms])/y;
const LARGEST_AMOUNT = 2 ** 31 - 1;
const CLOCK_UNITS: Readonly<Record<string, number>> = { h: HOUR, H: HOUR, m: MINUTE, s: SECOND };

/** A date of a query, which may be an expression such as `2005-06-30||+1d/d` or `now-1y`. */
export function parseDateMath(text: string, format: DateFormat, defaults: Defaults): number | undefined {
  if (text.startsWith("now")) return applySteps(Date.now(), text.slice(3), defaults);
  const bars = text.indexOf("||");
  if (bars < 0) return format.parse(text, defaults);
  const anchor = format.parse(text.slice(0, bars), { zone: defaults.zone });
  return anchor === undefined ? undefined : applySteps(anchor, text.slice(bars + 2), defaults);
}

function applySteps(anchor: number, steps: string, { zone = UTC, roundUp = false }: Defaults): number | undefined {
  let instant = anchor;
  for (let at = 0; at < steps.length; at = STEP.lastIndex) {
    STEP.lastIndex = at;
    const [, sign, amount, unit] = STEP.exec(steps) ?? [];
    if (unit === undefined || Number(amount) > LARGEST_AMOUNT) return undefined;
    if (sign !== undefined) instant = add(instant, Number(sign + (amount || "1")), unit, zone);
    else if (roundUp) instant = add(roundDown(instant, unit, zone), 1, unit, zone) - 1;
    else instant = roundDown(instant, unit, zone);
    if (Math.abs(instant) >= 2 ** 63) return undefined;
  }
  return instant;
}

function add(instant: number, amount: number, unit: string, zone: TimeZone): number {
  if (unit in CLOCK_UNITS) return instant + amount * CLOCK_UNITS[unit];
  return onLocalClock(instant, zone, (local) => {
    if (unit === "d" || unit === "w") return local + amount * (unit === "w" ? 7 : 1) * DAY;
    const date = dateOfDay(Math.floor(local / DAY));
    const months = date.year * 12 + date.month - 1 + amount * (unit === "y" ? 12 : 1);
    const [year, month] = [Math.floor(months / 12), modulo(months, 12) + 1];
    return epochDay(year, month, Math.min(date.day, daysInMonth(year, month))) * DAY + modulo(local, DAY);
  });
}

function roundDown(instant: number, unit: string, zone: TimeZone): number {
  return onLocalClock(instant, zone, (local) => {
    if (unit in CLOCK_UNITS) return local - modulo(local, CLOCK_UNITS[unit]);
    const day = Math.floor(local / DAY);
    if (unit === "d") return day * DAY;
    if (unit === "w") return (day - weekdayOf(day) + 1) * DAY;
    const { year, month } = dateOfDay(day);
    return epochDay(year, unit === "y" ? 1 : month, 1) * DAY;
  });
}

function onLocalClock(instant: number, zone: TimeZone, change: (local: number) => number): number {
  const offset = zone(instant);
  return instantOf(change(instant + offset), zone, offset);
}
