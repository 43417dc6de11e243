import type { IndexedTerm } from "../../mapping/mapped-field.js";

/** The terms on one position of a query. */
export interface Slot {
  readonly terms: readonly string[];
  readonly position: number;
}

export function slotsOf(tokens: readonly IndexedTerm[]): Slot[] {
  const slots: { terms: string[]; position: number }[] = [];
  for (const { text, position } of tokens) {
    const last = slots.at(-1);
    if (last?.position === position) last.terms.push(text);
    else slots.push({ terms: [text], position });
  }
  return slots;
}

/** A query of one term, or of one stack of terms on the first position, ignores `minimum_should_match`. */
export function isLoneClause(tokens: readonly IndexedTerm[]): boolean {
  return tokens.length === 1 || tokens.at(-1)?.position === 0;
}
