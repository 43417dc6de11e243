export function sum(numbers: Iterable<number>): number {
  let total = 0;
  for (const number of numbers) total += number;
  return total;
}

export function meanOf<Item>(items: readonly Item[], measure: (item: Item) => number | boolean): number {
  return items.length === 0 ? 0 : sum(items.map((item) => Number(measure(item)))) / items.length;
}

export function countEach<Item>(items: Iterable<Item>): Map<Item, number> {
  const counts = new Map<Item, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

/** At most `count` of the items, evenly spaced. */
export function spread<Item>(items: readonly Item[], count: number): readonly Item[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, at) => items[Math.floor((at * items.length) / count)]);
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, at) => at);
}

/** The positions of some items, grouped by a number below `groupCount`. Items of a negative group are left out. */
export class Buckets {
  private readonly starts: Int32Array;
  private readonly members: Int32Array;

  constructor(groupOf: ArrayLike<number>, groupCount: number) {
    const starts = new Int32Array(groupCount + 2);
    for (let item = 0; item < groupOf.length; item++) if (groupOf[item] >= 0) starts[groupOf[item] + 2]++;
    for (let at = 2; at < starts.length; at++) starts[at] += starts[at - 1];
    this.members = new Int32Array(starts[groupCount + 1]);
    for (let item = 0; item < groupOf.length; item++) {
      if (groupOf[item] >= 0) this.members[starts[groupOf[item] + 1]++] = item;
    }
    this.starts = starts;
  }

  size(group: number): number {
    return this.starts[group + 1] - this.starts[group];
  }

  member(group: number, at: number): number {
    return this.members[this.starts[group] + at];
  }
}
