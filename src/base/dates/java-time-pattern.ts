import { abbreviate, MONTH_NAMES, WEEKDAY_NAMES } from "./calendar.js";
import { invalidPattern, type LetterPiece, type Piece, piecesOf, unsupportedPattern } from "./pattern-pieces.js";
import {
  digits,
  fraction,
  literal,
  NUMERIC_LETTERS,
  named,
  offset,
  optional,
  type Reader,
  sequence,
  signedYear,
  YEAR,
  YEAR_OF_ERA,
  zoneId,
} from "./readers.js";

const LONGEST_NUMBER = 19;
const DEEPEST_SECTION = 64;
const JAVA_LETTERS = "GuyDMLdgQqYwWEecFaBhKkHmsSAnNVvzOXxZp";
const TWO = "(\\d\\d)";
const OFFSET_SHAPES = [
  `${TWO}${TWO}?`,
  `${TWO}${TWO}`,
  `${TWO}:${TWO}`,
  `${TWO}${TWO}${TWO}?`,
  `${TWO}:${TWO}(?::${TWO})?`,
];

/** Reads dates by a pattern of Java's `DateTimeFormatter`, with English names. */
export function javaTimeReader(pattern: string): Reader {
  return readerOfPieces(pattern, (piece, following) => {
    const reader = letterReader(piece, reservedDigits(following));
    if (reader) return reader;
    const letters = `"${piece.letter.repeat(piece.count)}"`;
    if (JAVA_LETTERS.includes(piece.letter)) throw unsupportedPattern(pattern, letters);
    throw invalidPattern(pattern, `has the unknown pattern letter ${letters}`);
  });
}

/** Joins the literals and optional sections of a pattern with the readers of its letters. */
export function readerOfPieces(
  pattern: string,
  readerOf: (piece: LetterPiece, following: readonly Piece[]) => Reader,
): Reader {
  const pieces = piecesOf(pattern, true);
  const outer: Reader[][] = [];
  let section: Reader[] = [];
  const close = (): void => {
    const parent = outer.pop();
    if (!parent) throw invalidPattern(pattern, 'has a "]" without a "["');
    section = [...parent, optional(sequence(section))];
  };
  for (const [index, piece] of pieces.entries()) {
    if (piece.kind === "letter") section.push(readerOf(piece, pieces.slice(index + 1)));
    else if (piece.kind === "literal") section.push(literal(piece.text));
    else if (piece.kind === "close") close();
    else if (outer.push(section) > DEEPEST_SECTION) throw invalidPattern(pattern, "nests its sections too deeply");
    else section = [];
  }
  while (outer.length > 0) close();
  return sequence(section);
}

/** How many digits the fixed-width numbers take that follow at once, as in `yyyyMMdd`. */
function reservedDigits(following: readonly Piece[]): number {
  let reserved = 0;
  for (const piece of following) {
    if (piece.kind !== "letter") break;
    const { letter, count } = piece;
    if (letter !== "S" && !(letter === "D" ? count === 3 : count === 2 && "MLdHkKhmsyu".includes(letter))) break;
    reserved += count;
  }
  return reserved;
}

function letterReader({ letter, count }: LetterPiece, reserved: number): Reader | undefined {
  switch (letter) {
    case "y":
    case "u":
      if (count === 2) return digits({ ...YEAR, convert: (year) => 2000 + year }, 2, 2);
      return signedYear(letter === "y" ? YEAR_OF_ERA : YEAR, count, LONGEST_NUMBER, count >= 4, reserved);
    case "M":
    case "L":
      return count <= 2 ? numberReader(letter, count, reserved) : nameReader("month", MONTH_NAMES, count);
    case "D":
      return count <= 3 ? digits(NUMERIC_LETTERS.D, count, count === 1 ? LONGEST_NUMBER : 3, reserved) : undefined;
    case "E":
      return nameReader("weekday", WEEKDAY_NAMES, count);
    case "a":
      return count === 1 ? named("halfDay", ["AM", "PM"], 0) : undefined;
    case "S":
      return count <= 9 ? fraction(count, count) : undefined;
    case "X":
      return count <= 5 ? offset(OFFSET_SHAPES[count - 1], "Z") : undefined;
    case "x":
      return count <= 5 ? offset(OFFSET_SHAPES[count - 1]) : undefined;
    case "Z":
      if (count === 5) return offset(OFFSET_SHAPES[4], "Z");
      return count <= 3 ? offset(OFFSET_SHAPES[1]) : undefined;
    case "z":
      return count <= 3 ? zoneId : undefined;
    case "V":
      return count === 2 ? zoneId : undefined;
    default:
      return count <= 2 && letter in NUMERIC_LETTERS ? numberReader(letter, count, reserved) : undefined;
  }
}

function numberReader(letter: string, count: number, reserved: number): Reader {
  const part = NUMERIC_LETTERS[letter];
  return count === 1 ? digits(part, 1, LONGEST_NUMBER, reserved) : digits(part, 2, 2);
}

function nameReader(part: "month" | "weekday", names: readonly string[], count: number): Reader | undefined {
  return count <= 4 ? named(part, count === 4 ? names : names.map(abbreviate), 1) : undefined;
}
