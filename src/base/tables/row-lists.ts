import { IntList } from "./int-list.js";
import { grownInts, sharedInts } from "./shared-arrays.js";

/**
 * A list of non-negative integers for each row. Most rows hold one item, which costs a single read:
 * a head is 0 for no item, the item plus 1 for one, and otherwise minus the place in `lists` of a count and its items.
 */
export interface RowLists {
  readonly heads: Int32Array;
  readonly lists: Int32Array;
}

export function countOf({ heads, lists }: RowLists, row: number): number {
  const head = row < heads.length ? heads[row] : 0;
  return head < 0 ? lists[-head] : Math.min(head, 1);
}

export function itemOf({ heads, lists }: RowLists, row: number, at: number): number {
  const head = heads[row];
  return head > 0 ? head - 1 : lists[1 - head + at];
}

export function itemsOf(rows: RowLists, row: number): number[] {
  return Array.from({ length: countOf(rows, row) }, (_, at) => itemOf(rows, row, at));
}

export class RowListsBuilder {
  private heads = sharedInts(16);
  private readonly lists = new IntList();

  constructor() {
    // A list cannot start at 0, which has no negative.
    this.lists.push(0);
  }

  /** The items of one row must be added together. */
  add(row: number, item: number): void {
    if (row >= this.heads.length) this.heads = grownInts(this.heads, row + 1);
    const { heads, lists } = this;
    const head = heads[row];
    if (head === 0) {
      heads[row] = item + 1;
      return;
    }
    if (head > 0) {
      heads[row] = -lists.length;
      lists.push(1);
      lists.push(head - 1);
    }
    lists.push(item);
    lists.items[-heads[row]]++;
  }

  /** The rows so far, with a head for each of the first `rows` at least. More may be added afterwards. */
  finish(rows = 0): RowLists {
    if (rows > this.heads.length) this.heads = grownInts(this.heads, rows);
    return { heads: this.heads, lists: this.lists.view() };
  }
}
