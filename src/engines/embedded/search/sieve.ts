import { countOf, itemOf } from "../../../base/tables/row-lists.js";
import type { FieldIndex } from "../store/field-index.js";
import type { TermMarks } from "./term-marks.js";

/** Two codes that no term has. */
const NO_TERM = 0;
const MANY_TERMS = 0xffff;
/** Copying sketches beside a field's postings pays once they were read this many times over. */
const WALKS_BEFORE_COPY = 2;

/**
 * Rules out most documents that hold none of a cover's terms, in one read each. A document's sketch is two 16-bit
 * codes, one for each term that it has in the cover's fields. With more terms than two it always passes.
 */
export class Sieve {
  /** The codes of the marked terms. */
  readonly bits = new Int32Array(1 << 11);
  /** By document. */
  readonly sketches: Int32Array;
  /** How many documents always pass. */
  readonly unsieved: number;
  private readonly taken: number[];
  private generation = -1;
  private readonly walks = new Map<FieldIndex, { postings: number; sketches?: Int32Array }>();

  constructor(
    readonly marks: readonly TermMarks[],
    documentCount: number,
  ) {
    this.taken = marks.map(() => 0);
    this.sketches = new Int32Array(documentCount);
    let unsieved = 0;
    for (let document = 0; document < documentCount; document++) {
      this.sketches[document] = sketchOf(document, marks);
      if (this.sketches[document] === MANY_TERMS) unsieved++;
    }
    this.unsieved = unsieved;
  }

  /** Catches up with the marks. Their `generation` changes when they are cleared. */
  follow(generation: number): void {
    const { bits, marks, taken } = this;
    if (generation !== this.generation) {
      this.generation = generation;
      bits.fill(0);
      bits[MANY_TERMS >>> 5] = 1 << MANY_TERMS;
      for (let field = 0; field < taken.length; field++) taken[field] = 0;
    }
    for (let field = 0; field < marks.length; field++) {
      const { items, length } = marks[field].terms;
      for (let at = taken[field]; at < length; at++) {
        const code = codeOf(items[at], field);
        bits[code >>> 5] |= 1 << code;
      }
      taken[field] = length;
    }
  }

  /**
   * The sketches in the order of a field's postings, so that walking them jumps nowhere in memory. Undefined until
   * enough of them were walked, which `postings` adds to.
   */
  beside(field: FieldIndex, postings: number): Int32Array | undefined {
    let walk = this.walks.get(field);
    if (walk === undefined) {
      walk = { postings: 0, sketches: undefined };
      this.walks.set(field, walk);
    }
    walk.postings += postings;
    if (walk.sketches === undefined && walk.postings > field.data.postings.length * WALKS_BEFORE_COPY) {
      walk.sketches = gathered(this.sketches, field.data.postings);
    }
    return walk.sketches;
  }
}

/** 1 if a document with this sketch may hold a marked term, else 0. */
export function passes(bits: Int32Array, sketch: number): number {
  const high = sketch >>> 16;
  return ((bits[(sketch & 0xffff) >>> 5] >>> sketch) | (bits[high >>> 5] >>> high)) & 1;
}

function codeOf(term: number, field: number): number {
  return ((term + field * 0x5000) % (MANY_TERMS - 1)) + 1;
}

function sketchOf(document: number, marks: readonly TermMarks[]): number {
  let sketch = NO_TERM;
  for (let field = 0; field < marks.length; field++) {
    const { termsOfDocument } = marks[field].field.data;
    for (let at = countOf(termsOfDocument, document) - 1; at >= 0; at--) {
      if (sketch >>> 16 !== NO_TERM) return MANY_TERMS;
      sketch = (sketch << 16) | codeOf(itemOf(termsOfDocument, document, at), field);
    }
  }
  return sketch;
}

function gathered(items: Int32Array, positions: Int32Array): Int32Array {
  const result = new Int32Array(positions.length);
  for (let at = 0; at < positions.length; at++) result[at] = items[positions[at]];
  return result;
}
