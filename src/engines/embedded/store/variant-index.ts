import { runsWithinEdits } from "../../../base/edit-distance.js";
import { IntList } from "../../../base/tables/int-list.js";
import { sharedInts } from "../../../base/tables/shared-arrays.js";
import type { TextTable } from "../../../base/tables/text-table.js";
import type { Fuzziness } from "../queries/condition.js";

/**
 * Finds the terms within one or two edits of a word. Two such words become equal when that many characters are deleted
 * from each, and so do their first characters alone. So each term is filed under the hash of every such deletion.
 */
export interface VariantIndexData {
  readonly edits: number;
  /** The code points of term `t` run from `pointStarts[t]` up to `pointStarts[t + 1]`. */
  readonly points: Int32Array;
  readonly pointStarts: Int32Array;
  readonly bucketStarts: Int32Array;
  readonly buckets: Int32Array;
}

/** How many leading characters are filed, by edits. It bounds the deletions of a long term at 25 and 79. */
const WINDOW = [0, 24, 12];
const deletionHashes = new Int32Array(80);

export function buildVariantIndex(terms: TextTable, edits: number): VariantIndexData {
  const { points, pointStarts } = spellOut(terms);
  const hashesOf = (term: number): number => hashDeletions(points, pointStarts[term], pointStarts[term + 1], edits);
  let entries = 0;
  for (let term = 0; term < terms.size; term++) {
    const length = Math.min(pointStarts[term + 1] - pointStarts[term], WINDOW[edits]);
    entries += 1 + length + (edits === 2 ? (length * (length - 1)) / 2 : 0);
  }
  const bucketCount = 2 ** Math.ceil(Math.log2(entries / 2 + 1));
  const bucketStarts = sharedInts(bucketCount + 1);
  for (let term = 0; term < terms.size; term++) {
    for (let at = hashesOf(term) - 1; at >= 0; at--) bucketStarts[deletionHashes[at] & (bucketCount - 1)]++;
  }
  for (let bucket = 1; bucket <= bucketCount; bucket++) bucketStarts[bucket] += bucketStarts[bucket - 1];
  const buckets = sharedInts(bucketStarts[bucketCount]);
  // Filling each bucket from its end leaves its start behind.
  for (let term = 0; term < terms.size; term++) {
    for (let at = hashesOf(term) - 1; at >= 0; at--) {
      buckets[--bucketStarts[deletionHashes[at] & (bucketCount - 1)]] = term;
    }
  }
  return { edits, points, pointStarts, bucketStarts, buckets };
}

export class VariantIndex {
  private readonly triedIn: Int32Array;
  private search = 0;

  constructor(readonly data: VariantIndexData) {
    this.triedIn = new Int32Array(data.pointStarts.length);
  }

  /** Replaces the content of `found` with the variants of a run of code points, in ascending order. */
  find(word: Int32Array, start: number, end: number, edits: number, fuzziness: Fuzziness, found: IntList): void {
    const { points, pointStarts, bucketStarts, buckets } = this.data;
    const { triedIn } = this;
    const search = ++this.search;
    const prefix = Math.min(fuzziness.prefixLength, end - start);
    found.length = 0;
    for (let at = hashDeletions(word, start, end, edits, this.data.edits) - 1; at >= 0; at--) {
      const bucket = deletionHashes[at] & (bucketStarts.length - 2);
      for (let entry = bucketStarts[bucket]; entry < bucketStarts[bucket + 1]; entry++) {
        const term = buckets[entry];
        if (triedIn[term] === search) continue;
        triedIn[term] = search;
        const from = pointStarts[term];
        const to = pointStarts[term + 1];
        if (
          to - from < prefix ||
          !runsWithinEdits(word, start, start + prefix, points, from, from + prefix, 0, false)
        ) {
          continue;
        }
        if (runsWithinEdits(word, start + prefix, end, points, from + prefix, to, edits, fuzziness.transpositions)) {
          found.push(term);
        }
      }
    }
    if (found.length > 1) found.view().sort();
  }
}

function spellOut(terms: TextTable): { points: Int32Array; pointStarts: Int32Array } {
  const points = new IntList();
  const pointStarts = sharedInts(terms.size + 1);
  for (let term = 0; term < terms.size; term++) {
    const text = terms.text(term);
    for (let at = 0; at < text.length; at++) {
      const point = text.codePointAt(at) as number;
      if (point > 0xffff) at++;
      points.push(point);
    }
    pointStarts[term + 1] = points.length;
  }
  return { points: points.view(), pointStarts };
}

/** Fills `deletionHashes` for the word with up to `edits` characters deleted, and returns how many there are. */
function hashDeletions(word: Int32Array, start: number, end: number, edits: number, filedEdits = edits): number {
  const last = Math.min(end, start + WINDOW[filedEdits]);
  let count = 0;
  deletionHashes[count++] = hashWithout(word, start, last, -1, -1);
  for (let first = start; first < last; first++) {
    deletionHashes[count++] = hashWithout(word, start, last, first, -1);
    if (edits < 2) continue;
    for (let second = first + 1; second < last; second++) {
      deletionHashes[count++] = hashWithout(word, start, last, first, second);
    }
  }
  return count;
}

function hashWithout(word: Int32Array, start: number, end: number, first: number, second: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) if (at !== first && at !== second) hash = Math.imul(hash ^ word[at], 0x01000193);
  return hash ^ (hash >>> 15);
}
