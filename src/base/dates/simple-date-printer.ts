import {
  abbreviate,
  type CalendarDate,
  DAY,
  dateOfDay,
  epochDay,
  HOUR,
  MINUTE,
  MONTH_NAMES,
  modulo,
  SECOND,
  WEEKDAY_NAMES,
  weekdayOf,
} from "./calendar.js";
import type { LetterPiece, Piece } from "./pattern-pieces.js";

interface Moment {
  readonly date: CalendarDate;
  readonly days: number;
  /** Milliseconds since midnight. */
  readonly time: number;
}

type Printer = (moment: Moment) => string;

/** Weeks are American, as in Java's English locale: they start on Sunday, and the first one holds January 1st. */
const NUMBERS: Readonly<Record<string, (moment: Moment) => number>> = {
  y: ({ date }) => (date.year > 0 ? date.year : 1 - date.year),
  Y: ({ days }) => dateOfDay(saturdayOf(days)).year,
  M: ({ date }) => date.month,
  L: ({ date }) => date.month,
  w: ({ days }) => Math.floor((saturdayOf(days) - epochDay(dateOfDay(saturdayOf(days)).year, 1, 1)) / 7) + 1,
  W: ({ date, days }) => (saturdayOf(days) - saturdayOf(days - date.day + 1)) / 7 + 1,
  D: ({ date, days }) => days - epochDay(date.year, 1, 1) + 1,
  d: ({ date }) => date.day,
  F: ({ date }) => Math.ceil(date.day / 7),
  u: ({ days }) => weekdayOf(days),
  H: ({ time }) => Math.floor(time / HOUR),
  k: ({ time }) => Math.floor(time / HOUR) || 24,
  K: ({ time }) => Math.floor(time / HOUR) % 12,
  h: ({ time }) => Math.floor(time / HOUR) % 12 || 12,
  m: ({ time }) => Math.floor(time / MINUTE) % 60,
  s: ({ time }) => Math.floor(time / SECOND) % 60,
  S: ({ time }) => time % SECOND,
};

export function isNumeric(piece: Piece | undefined): boolean {
  return piece?.kind === "letter" && piece.letter in NUMBERS && !("ML".includes(piece.letter) && piece.count > 2);
}

/** Prints instants in UTC, by the pieces of a valid `SimpleDateFormat` pattern. */
export function simpleDatePrinter(pieces: readonly Piece[]): (instant: number) => string {
  const printers = pieces.map((piece): Printer => {
    if (piece.kind === "letter") return isNumeric(piece) ? numberPrinter(piece) : wordPrinter(piece);
    return () => (piece.kind === "literal" ? piece.text : "");
  });
  return (instant) => {
    const days = Math.floor(instant / DAY);
    const moment = { date: dateOfDay(days), days, time: modulo(instant, DAY) };
    let text = "";
    for (const print of printers) text += print(moment);
    return text;
  };
}

function numberPrinter({ letter, count }: LetterPiece): Printer {
  const number = NUMBERS[letter];
  if (count === 2 && "yY".includes(letter)) return (moment) => String(modulo(number(moment), 100)).padStart(2, "0");
  return (moment) => String(number(moment)).padStart(count, "0");
}

function wordPrinter({ letter, count }: LetterPiece): Printer {
  const fit = (name: string): string => (count >= 4 ? name : abbreviate(name));
  switch (letter) {
    case "G":
      return ({ date }) => (date.year > 0 ? "AD" : "BC");
    case "E":
      return ({ days }) => fit(WEEKDAY_NAMES[weekdayOf(days) - 1]);
    case "a":
      return ({ time }) => (time < 12 * HOUR ? "AM" : "PM");
    case "z":
      return () => (count >= 4 ? "Coordinated Universal Time" : "UTC");
    case "Z":
      return () => "+0000";
    case "X":
      return () => "Z";
    default:
      return ({ date }) => fit(MONTH_NAMES[date.month - 1]);
  }
}

function saturdayOf(days: number): number {
  return days + 6 - (weekdayOf(days) % 7);
}
