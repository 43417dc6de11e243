import type { IntList } from "../../../base/tables/int-list.js";
import type { FieldTermsData } from "../store/field-terms.js";
import { passes, type Sieve } from "./sieve.js";

/** Small enough that a scan which ends early, in a crowd, has not read much further. */
const BLOCK = 256;

/**
 * Reads the postings of some terms in blocks. Waiting for memory is most of the cost, so each step is a tight loop
 * whose reads do not depend on each other, and which the processor therefore overlaps.
 */
export class PostingWalk {
  readonly documents = new Int32Array(BLOCK);
  /** Only written, so that the reads that fetch postings early are not optimized away. */
  fetched = 0;
  private field!: FieldTermsData;
  private terms!: IntList;
  private sieve: Sieve | undefined;
  private beside: Int32Array | undefined;
  private nextTerm = 0;
  private posting = 0;
  private end = 0;

  /** `beside` holds the sieve's sketches in the order of the field's postings. */
  begin(field: FieldTermsData, terms: IntList, sieve: Sieve | undefined, beside: Int32Array | undefined): void {
    this.field = field;
    this.terms = terms;
    this.sieve = sieve;
    this.beside = beside;
    this.nextTerm = this.posting = this.end = 0;
    if (terms.length > 2) this.fetchEarly(beside ?? field.postings);
  }

  get ended(): boolean {
    return this.posting === this.end && this.nextTerm === this.terms.length;
  }

  /** Fills `documents` with the next ones that pass the sieve, and returns how many. That may be none. */
  next(): number {
    const { documents, sieve, beside } = this;
    const { postings } = this.field;
    const count = sieve && beside ? this.passingPositions(sieve.bits, beside) : this.positions();
    for (let at = 0; at < count; at++) documents[at] = postings[documents[at]];
    if (!sieve || beside) return count;
    const { bits, sketches } = sieve;
    let kept = 0;
    for (let at = 0; at < count; at++)
      if (passes(bits, sketches[documents[at]]) !== 0) documents[kept++] = documents[at];
    return kept;
  }

  private fetchEarly(postings: Int32Array): void {
    const { items, length } = this.terms;
    const { postingStarts } = this.field;
    let fetched = 0;
    for (let at = Math.min(length, BLOCK) - 1; at >= 0; at--) fetched ^= postings[postingStarts[items[at]]];
    this.fetched = fetched;
  }

  private positions(): number {
    const { documents } = this;
    let count = 0;
    while (count < BLOCK && this.hasPostings()) {
      const end = Math.min(this.end, this.posting + BLOCK - count);
      for (let posting = this.posting; posting < end; posting++) documents[count++] = posting;
      this.posting = end;
    }
    return count;
  }

  private passingPositions(bits: Int32Array, sketches: Int32Array): number {
    const { documents } = this;
    let count = 0;
    while (count < BLOCK && this.hasPostings()) {
      const end = Math.min(this.end, this.posting + BLOCK - count);
      for (let posting = this.posting; posting < end; posting++) {
        if (passes(bits, sketches[posting]) !== 0) documents[count++] = posting;
      }
      this.posting = end;
    }
    return count;
  }

  /** Moves on to the next term if this one is used up. */
  private hasPostings(): boolean {
    if (this.posting < this.end) return true;
    if (this.nextTerm === this.terms.length) return false;
    const term = this.terms.items[this.nextTerm++];
    this.posting = this.field.postingStarts[term];
    this.end = this.field.postingStarts[term + 1];
    return true;
  }
}
