import type { IntList } from "../../../base/tables/int-list.js";
import { sharedInts } from "../../../base/tables/shared-arrays.js";

export interface VariantCacheData {
  /** For each term, where its entry starts in `entries`, or 0. */
  readonly starts: Int32Array;
  /** The first integer counts those in use. An entry is a cost, a count and that many terms. */
  readonly entries: Int32Array;
}

const ROOM_PER_TERM = 256;
const MOST_ROOM = 2 ** 27;

export function emptyVariantCache(termCount: number): VariantCacheData {
  const entries = sharedInts(Math.min(termCount * ROOM_PER_TERM + 1, MOST_ROOM));
  entries[0] = 1;
  return { starts: sharedInts(termCount), entries };
}

/** Each term's fuzzy variants, worked out by whichever thread needs them first. Two that race write equal entries. */
export class VariantCache {
  readonly entries: Int32Array;
  private readonly starts: Int32Array;

  constructor({ starts, entries }: VariantCacheData) {
    this.starts = starts;
    this.entries = entries;
  }

  /** Where the term's entry starts, or 0. */
  entryOf(term: number): number {
    return Atomics.load(this.starts, term);
  }

  /** Returns where the new entry starts, or 0 if the cache is full. */
  store(term: number, variants: IntList, cost: number): number {
    const { entries } = this;
    const length = variants.length + 2;
    if (Atomics.load(entries, 0) + length > entries.length) return 0;
    const start = Atomics.add(entries, 0, length);
    if (start + length > entries.length) return 0;
    entries[start] = cost;
    entries[start + 1] = variants.length;
    for (let at = 0; at < variants.length; at++) entries[start + 2 + at] = variants.items[at];
    Atomics.store(this.starts, term, start);
    return start;
  }
}
