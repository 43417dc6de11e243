import { grownInts, sharedInts } from "./shared-arrays.js";

/** A growing list of integers. `items` is replaced as it grows, and has room past `length`. */
export class IntList {
  items: Int32Array = sharedInts(16);
  length = 0;

  push(item: number): void {
    if (this.length === this.items.length) this.items = grownInts(this.items, this.length + 1);
    this.items[this.length++] = item;
  }

  /** Pushes an item unless it is there already. For short lists. */
  pushNew(item: number): void {
    for (let at = 0; at < this.length; at++) if (this.items[at] === item) return;
    this.push(item);
  }

  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}
