import { countOf, itemOf } from "../../../base/tables/row-lists.js";
import type { FieldIndex } from "../store/field-index.js";
import type { TermMarks } from "./term-marks.js";

/** Two codes that no term has. */
const NO_TERM = 0;
const MANY_TERMS = 0xffff;
/** Once this share of a field's postings was walked, it is likely to pay to copy sketches beside them. */
const WALKED_BEFORE_COPY = 0.25;
/** A term is common if one document in this many holds it. */
const COMMON_ONE_IN = 200;

/**
 * Rules out most documents that hold none of a cover's terms, in one read each. A document's sketch is two 16-bit
 * codes, one for each term that it has in the cover's fields. Common terms such as "street" are left out where
 * there are more than two, and a document that still has more always passes.
 */
export class Sieve {
  /** The codes of the marked terms. */
  readonly bits = new Int32Array(1 << 11);
  /** By document. */
  readonly sketches: Int32Array;
  /** How many documents always pass. */
  readonly unsieved: number;
  private readonly taken: number[];
  /** For each field, a bit for each term that some sketch leaves out. */
  private readonly leftOut: Int32Array[];
  private generation = -1;
  private marksLeftOut = false;
  private readonly walks = new Map<FieldIndex, { postings: number; sketches?: Int32Array }>();

  constructor(
    readonly marks: readonly TermMarks[],
    documentCount: number,
  ) {
    this.taken = marks.map(() => 0);
    this.leftOut = marks.map(({ field }) => new Int32Array((field.terms.size >> 5) + 1));
    this.sketches = new Int32Array(documentCount);
    let unsieved = 0;
    for (let document = 0; document < documentCount; document++) {
      this.sketches[document] = this.sketchOf(document);
      if (this.sketches[document] === MANY_TERMS) unsieved++;
    }
    this.unsieved = unsieved;
  }

  /** Catches up with the marks, whose `generation` changes when they are cleared. Returns whether it sees them all. */
  follow(generation: number): boolean {
    const { bits, marks, taken } = this;
    if (generation !== this.generation) {
      this.generation = generation;
      this.marksLeftOut = false;
      bits.fill(0);
      bits[MANY_TERMS >>> 5] = 1 << MANY_TERMS;
      for (let field = 0; field < taken.length; field++) taken[field] = 0;
    }
    for (let field = 0; field < marks.length; field++) {
      const { items, length } = marks[field].terms;
      const leftOut = this.leftOut[field];
      for (let at = taken[field]; at < length; at++) {
        const term = items[at];
        if ((leftOut[term >> 5] & (1 << term)) !== 0) this.marksLeftOut = true;
        const code = codeOf(term, field);
        bits[code >>> 5] |= 1 << code;
      }
      taken[field] = length;
    }
    return !this.marksLeftOut;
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
    if (walk.sketches === undefined && walk.postings > field.data.postings.length * WALKED_BEFORE_COPY) {
      walk.sketches = gathered(this.sketches, field.data.postings);
    }
    return walk.sketches;
  }

  private sketchOf(document: number): number {
    const { marks } = this;
    let terms = 0;
    for (const { field } of marks) terms += countOf(field.data.termsOfDocument, document);
    let sketch = NO_TERM;
    for (let at = 0; at < marks.length; at++) {
      const { field } = marks[at];
      const { termsOfDocument } = field.data;
      for (let held = countOf(termsOfDocument, document) - 1; held >= 0; held--) {
        const term = itemOf(termsOfDocument, document, held);
        if (terms > 2 && field.frequency(term) * COMMON_ONE_IN >= this.sketches.length) {
          this.leftOut[at][term >> 5] |= 1 << term;
          terms--;
        } else if (sketch >>> 16 === NO_TERM) sketch = (sketch << 16) | codeOf(term, at);
        else return MANY_TERMS;
      }
    }
    return sketch;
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

function gathered(items: Int32Array, positions: Int32Array): Int32Array {
  const result = new Int32Array(positions.length);
  for (let at = 0; at < positions.length; at++) result[at] = items[positions[at]];
  return result;
}
