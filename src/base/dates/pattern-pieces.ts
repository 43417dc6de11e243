import { OnefoldError } from "../errors.js";

/** A run of one pattern letter, a piece of literal text, or a bracket around an optional section. */
export type Piece =
  | { readonly kind: "letter"; readonly letter: string; readonly count: number }
  | { readonly kind: "literal"; readonly text: string }
  | { readonly kind: "open" | "close" };

export type LetterPiece = Extract<Piece, { kind: "letter" }>;

const PIECE = /([A-Za-z])\1*|'((?:[^']|'')*)'|[^']/suy;

export function invalidPattern(pattern: string, complaint: string): OnefoldError {
  return new OnefoldError("invalid-date-format", `the date format "${pattern}" ${complaint}`);
}

/** A format that a cluster may know. */
export function unsupportedPattern(pattern: string, what: string): OnefoldError {
  return new OnefoldError("unsupported", `the date format "${pattern}" uses ${what}, which onefold cannot read`);
}

/** Only java.time patterns have `sections`. To `SimpleDateFormat` a bracket is plain text. */
export function piecesOf(pattern: string, sections: boolean): Piece[] {
  const pieces: Piece[] = [];
  for (let at = 0; at < pattern.length; at = PIECE.lastIndex) {
    PIECE.lastIndex = at;
    const found = PIECE.exec(pattern);
    if (!found) throw invalidPattern(pattern, "has a quote that is not closed");
    const [text, letter, quoted] = found;
    if (letter !== undefined) pieces.push({ kind: "letter", letter, count: text.length });
    else if (quoted !== undefined) pieces.push({ kind: "literal", text: quoted.replaceAll("''", "'") || "'" });
    else if (sections && "{}#".includes(text)) throw invalidPattern(pattern, `has the reserved character "${text}"`);
    else if (sections && "[]".includes(text)) pieces.push({ kind: text === "[" ? "open" : "close" });
    else pieces.push({ kind: "literal", text });
  }
  return pieces;
}
