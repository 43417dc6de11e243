import { runsWithinEdits } from "../../base/edit-distance.js";
import { IntList } from "../../base/tables/int-list.js";

/** Numbers the terms of all columns, and compares their spellings. */
export class Terms {
  readonly texts: string[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly points = new IntList();
  private readonly starts = new IntList();
  /** A bit for each character that a term holds. An edit flips two at most, which rules out most pairs at once. */
  private readonly signatures = new IntList();

  constructor() {
    this.starts.push(0);
  }

  intern(text: string): number {
    const known = this.numbers.get(text);
    if (known !== undefined) return known;
    let signature = 0;
    for (let at = 0; at < text.length; at++) {
      const point = text.codePointAt(at) as number;
      if (point > 0xffff) at++;
      this.points.push(point);
      signature |= 1 << point;
    }
    this.starts.push(this.points.length);
    this.signatures.push(signature);
    this.numbers.set(text, this.texts.length);
    return this.texts.push(text) - 1;
  }

  /** In code points. */
  length(term: number): number {
    return this.starts.items[term + 1] - this.starts.items[term];
  }

  areWithin(a: number, b: number, edits: number): boolean {
    if (a === b || edits === 0) return a === b;
    let flipped = this.signatures.items[a] ^ this.signatures.items[b];
    for (let spare = 2 * edits; spare > 0; spare--) flipped &= flipped - 1;
    if (flipped !== 0) return false;
    const [points, starts] = [this.points.items, this.starts.items];
    return runsWithinEdits(points, starts[a], starts[a + 1], points, starts[b], starts[b + 1], edits, true);
  }

  sharedStart(a: number, b: number): number {
    const { items } = this.points;
    const [from, to] = [this.starts.items[a], this.starts.items[b]];
    const most = Math.min(this.length(a), this.length(b));
    let shared = 0;
    while (shared < most && items[from + shared] === items[to + shared]) shared++;
    return shared;
  }
}
