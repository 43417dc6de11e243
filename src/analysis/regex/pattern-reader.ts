/** Java's letters for flags: `i` ignores ASCII case, `u` all case, `U` gives Unicode classes, `x` allows comments. */
export type Flag = "i" | "d" | "m" | "s" | "u" | "x" | "U";

/** A pattern that Java refuses, or, if `isUnsupported`, one that only Java can run. */
export class PatternError extends Error {
  constructor(
    message: string,
    readonly isUnsupported = false,
  ) {
    super(message);
  }
}

const QUOTATION_OR_ESCAPE = /\\Q(.*?)(?:\\E|$)|\\./gs;
const SPACE_AND_COMMENTS = /(?:[ \t-\r]|#[^\n\r\u0085\u2028\u2029]*)*/y;
const MAX_DEPTH = 200;

/** A cursor in a pattern, with the flags that hold there. */
export class PatternReader {
  private readonly source: string;
  private at = 0;
  private depth = 0;

  constructor(
    source: string,
    public flags: ReadonlySet<Flag>,
  ) {
    this.source = source.replace(QUOTATION_OR_ESCAPE, (whole, quoted?: string) =>
      quoted === undefined ? whole : quote(quoted),
    );
  }

  /** The next character that counts, or "" at the end. */
  peek(): string {
    if (this.flags.has("x")) this.takeMatch(SPACE_AND_COMMENTS);
    return this.peekRaw();
  }

  next(): string {
    this.peek();
    return this.nextRaw();
  }

  /** The very next character, even if it is white space that the flag `x` would skip. */
  nextRaw(): string {
    const character = this.peekRaw();
    this.at += character.length;
    return character;
  }

  take(text: string): boolean {
    this.peek();
    if (!this.source.startsWith(text, this.at)) return false;
    this.at += text.length;
    return true;
  }

  /** `expression` must be sticky. */
  takeMatch(expression: RegExp): RegExpExecArray | undefined {
    expression.lastIndex = this.at;
    const found = expression.exec(this.source) ?? undefined;
    this.at += found?.[0].length ?? 0;
    return found;
  }

  expect(expression: RegExp, complaint: string): RegExpExecArray {
    const found = this.takeMatch(expression);
    if (!found) throw new PatternError(complaint);
    return found;
  }

  nested<Result>(read: () => Result): Result {
    if (++this.depth > MAX_DEPTH) throw new PatternError(`nesting more than ${MAX_DEPTH} deep`, true);
    const result = read();
    this.depth--;
    return result;
  }

  private peekRaw(): string {
    const codePoint = this.source.codePointAt(this.at);
    return codePoint === undefined ? "" : String.fromCodePoint(codePoint);
  }
}

/** Spells out the inside of `\Q…\E`. */
export function quote(text: string): string {
  return text.replace(/[^a-zA-Z\u0080-\uffff]/g, (character) => `\\x{${character.charCodeAt(0).toString(16)}}`);
}
