import type { RecordPair } from "../pairs/record-pair.js";

const PARTNERS_BY_LABEL = 3;

/** What the user knows of the sampled records: the true entities of some, and decisions on some pairs. */
export class KnownPairs {
  private readonly decided = new Map<string, boolean>();

  constructor(
    readonly labels: readonly (string | undefined)[],
    readonly same: readonly RecordPair[],
    readonly different: readonly RecordPair[],
  ) {
    for (const [a, b] of same) this.decided.set(keyOf(a, b), true);
    for (const [a, b] of different) this.decided.set(keyOf(a, b), false);
  }

  /** Whether two records are one entity, if that is known. */
  verdict(a: number, b: number): boolean | undefined {
    const decided = this.decided.size > 0 ? this.decided.get(keyOf(a, b)) : undefined;
    if (decided !== undefined || this.labels[a] === undefined || this.labels[b] === undefined) return decided;
    return this.labels[a] === this.labels[b];
  }

  /** Enough pairs to hold each known entity together. */
  matches(): RecordPair[] {
    const members = new Map<string, number[]>();
    const pairs = [...this.same];
    for (const [record, label] of this.labels.entries()) {
      if (label === undefined) continue;
      const earlier = members.get(label) ?? [];
      for (const other of earlier) pairs.push([other, record]);
      members.set(label, [record, ...earlier].slice(0, PARTNERS_BY_LABEL));
    }
    return pairs;
  }
}

function keyOf(a: number, b: number): string {
  return `${Math.min(a, b)} ${Math.max(a, b)}`;
}
