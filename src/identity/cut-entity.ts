import { Components } from "../resolution/linking/components.js";

export type Pair = readonly [number, number];

/**
 * Splits the records 0 to `size` - 1, which are numbered in the order of their keys, so that no two of one list in
 * `apart` share a part. `links` are taken in order, each unless it would join such records. What is then left without
 * any record of `apart` goes to the largest part. Returns each record's part, as the number of its first record.
 */
export function cutEntity(size: number, links: Iterable<Pair>, apart: readonly (readonly number[])[]): number[] {
  const parts = new Components(size);
  /** For a part's first record, the lists that have a record in the part. */
  const listsIn = new Map<number, Set<number>>();
  for (const [list, records] of apart.entries()) {
    for (const record of records) listsIn.set(record, (listsIn.get(record) ?? new Set()).add(list));
  }
  for (const [a, b] of links) {
    const roots = [parts.rootOf(a), parts.rootOf(b)];
    const lists = roots.flatMap((root) => [...(listsIn.get(root) ?? [])]);
    if (roots[0] === roots[1] || new Set(lists).size < lists.length) continue;
    parts.link(a, b);
    for (const root of roots) listsIn.delete(root);
    if (lists.length > 0) listsIn.set(parts.rootOf(a), new Set(lists));
  }
  const partOf = Array.from({ length: size }, (_, record) => parts.rootOf(record));
  const sizes = new Int32Array(size);
  for (const part of partOf) sizes[part]++;
  const [largest] = [...listsIn.keys()].sort((a, b) => sizes[b] - sizes[a] || a - b);
  return partOf.map((part) => (listsIn.has(part) ? part : largest));
}
