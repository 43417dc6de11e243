interface Edit {
  readonly start: number;
  readonly end: number;
  readonly replacement: string;
}

/** What follows a `<` or an `&`: how far it reaches, and what changes within that reach. */
export interface Construct {
  readonly end: number;
  readonly edits: readonly Edit[];
}

export function keptUntil(end: number): Construct {
  return { end, edits: [] };
}

export function replaced(start: number, end: number, replacement: string): Construct {
  return { end, edits: [{ start, end, replacement }] };
}

/** Runs a sticky or global expression from an offset. */
export function matchFrom(expression: RegExp, text: string, at: number): RegExpExecArray | null {
  expression.lastIndex = at;
  return expression.exec(text);
}
