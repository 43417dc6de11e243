import { grownBytes } from "../../base/tables/shared-arrays.js";

/** Numbers distinct rows of bytes. Many pairs agree in the same way, and the work is then done once for all. */
export class Patterns {
  count = 0;
  /** Pattern `p` starts at `p * width`. */
  rows: Uint8Array = new Uint8Array(1024);
  private readonly slots: Int32Array;

  constructor(
    readonly width: number,
    mostPatterns: number,
  ) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * mostPatterns + 2)));
  }

  /** The number of the row that starts at `from`. */
  intern(bytes: Uint8Array, from = 0): number {
    const { slots, width } = this;
    let hash = 0x811c9dc5;
    for (let at = 0; at < width; at++) hash = Math.imul(hash ^ bytes[from + at], 0x01000193);
    let slot = (hash ^ (hash >>> 15)) & (slots.length - 1);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const start = (slots[slot] - 1) * width;
      let at = 0;
      while (at < width && this.rows[start + at] === bytes[from + at]) at++;
      if (at === width) return slots[slot] - 1;
    }
    if ((this.count + 1) * width > this.rows.length) this.rows = grownBytes(this.rows, (this.count + 1) * width);
    this.rows.set(bytes.subarray(from, from + width), this.count * width);
    slots[slot] = ++this.count;
    return this.count - 1;
  }

  row(pattern: number): Uint8Array {
    return this.rows.subarray(pattern * this.width, (pattern + 1) * this.width);
  }
}

/** Pairs, with the way in which each agrees. */
export interface PatternedPairs {
  readonly patterns: Patterns;
  readonly patternOf: Int32Array;
}

/** `table` holds a row of `width` bytes for each pair. */
export function patternsOf(table: Uint8Array, width: number, pairCount: number): PatternedPairs {
  const patterns = new Patterns(width, pairCount);
  const patternOf = new Int32Array(pairCount);
  for (let pair = 0; pair < pairCount; pair++) patternOf[pair] = patterns.intern(table, pair * width);
  return { patterns, patternOf };
}
