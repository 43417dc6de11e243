import type { FieldIndex } from "../store/field-index.js";
import { TermMarks } from "./term-marks.js";

/** Documents among which all the matches of a leaf lie: those that hold a marked term, and those listed. */
export class Cover {
  readonly marks: TermMarks[] = [];
  readonly documents = new Set<number>();
  /** No terms narrow the leaf down, as with `must_not`. */
  everything = false;
  /** How many postings a walk would read. */
  cost = 0;
  /** Grows whenever the leaf may match more than before. */
  version = 0;

  marksOf(field: FieldIndex): TermMarks {
    let marks = this.marks.find((known) => known.field === field);
    if (marks === undefined) {
      marks = new TermMarks(field);
      this.marks.push(marks);
    }
    return marks;
  }

  clear(): void {
    for (const marks of this.marks) marks.clear();
    if (this.documents.size > 0) this.documents.clear();
    this.everything = false;
    this.cost = 0;
    this.version++;
  }

  grow(cost: number): void {
    this.cost += cost;
    this.version++;
  }

  admits(document: number): boolean {
    const { marks } = this;
    for (let at = 0; at < marks.length; at++) if (marks[at].touches(document)) return true;
    return this.everything || (this.documents.size > 0 && this.documents.has(document));
  }
}
