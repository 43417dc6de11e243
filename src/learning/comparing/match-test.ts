import { type AnalyzedColumn, type AnalyzedColumns, NO_TERM, onlyTerms, type TermList } from "./analyzed-columns.js";
import type { Comparison } from "./comparisons.js";
import type { MatcherChoice } from "./matchers.js";
import type { Terms } from "./terms.js";

/** The values of the first record of a pair find the second. */
export const FORWARD = 1;
export const BACKWARD = 2;
export const BOTH_WAYS = FORWARD | BACKWARD;

/** Says what an engine would say of one comparison, without an index. */
export class MatchTest {
  /** For each record, the terms that a search can meet. */
  private readonly held: readonly TermList[];
  private readonly only: Int32Array;
  private readonly allowsTypos: boolean;
  /** For each term, the last record that was seen to hold it. */
  private readonly holders: Int32Array;

  private constructor(
    private readonly matcher: MatcherChoice,
    private readonly terms: Terms,
    private readonly own: AnalyzedColumn,
    other: AnalyzedColumn | undefined,
  ) {
    this.held = other ? own.terms.map((list, record) => [...list, ...other.terms[record]]) : own.terms;
    this.only = onlyTerms(this.held);
    this.allowsTypos = matcher.edits(Number.POSITIVE_INFINITY) > 0;
    this.holders = new Int32Array(terms.texts.length).fill(-1);
  }

  static async of({ column, analyzer, matcher, orIn }: Comparison, analyzed: AnalyzedColumns): Promise<MatchTest> {
    const other = orIn && (await analyzed.of(orIn, analyzer));
    return new MatchTest(matcher, analyzed.terms, await analyzed.of(column, analyzer), other);
  }

  /** `FORWARD`, `BACKWARD`, both or neither. */
  directions(a: number, b: number): number {
    const { matcher, terms, only } = this;
    const left = only[a];
    const right = only[b];
    if (left === NO_TERM || right === NO_TERM) return 0;
    if (left >= 0 && right >= 0 && this.held === this.own.terms) {
      if (left === right) return BOTH_WAYS;
      const forward = terms.areWithin(left, right, matcher.edits(terms.length(left)));
      return (
        (forward ? FORWARD : 0) | (terms.areWithin(right, left, matcher.edits(terms.length(right))) ? BACKWARD : 0)
      );
    }
    return (this.finds(a, b) ? FORWARD : 0) | (this.finds(b, a) ? BACKWARD : 0);
  }

  private finds(from: number, to: number): boolean {
    const { terms, byValue } = this.own;
    const values = byValue.size > 0 ? byValue.get(from) : undefined;
    for (const term of this.held[to]) this.holders[term] = to;
    return values ? values.some((query) => this.meets(query, to)) : this.meets(terms[from], to);
  }

  private meets(query: TermList, record: number): boolean {
    if (query.length === 0) return false;
    let needed = this.matcher.required(query.length);
    for (let at = 0; needed > 0 && needed <= query.length - at; at++) {
      if (this.holders[query[at]] === record || (this.allowsTypos && this.holdsVariant(record, query[at]))) needed--;
    }
    return needed === 0;
  }

  private holdsVariant(record: number, term: number): boolean {
    const edits = this.matcher.edits(this.terms.length(term));
    return this.held[record].some((other) => this.terms.areWithin(term, other, edits));
  }
}
