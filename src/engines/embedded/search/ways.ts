import type { Formula } from "../../engine.js";

/** One way to meet a formula. */
export interface Way<Leaf> {
  /** All of these must match. With none, any document may. */
  readonly leaves: readonly Leaf[];
  /** Matching them is enough. Otherwise the whole formula decides. */
  readonly sufficient: boolean;
}

/** Past this many ways a conjunction is not multiplied out, and its other parts only check. */
const MOST_WAYS = 256;

/** Spreads a formula into the ways to meet it. `leafOf` gives nothing for a part that cannot find documents. */
export function waysToMeet<Leaf>(formula: Formula, leafOf: (formula: Formula) => Leaf | undefined): Way<Leaf>[] {
  if (formula.kind === "any") return formula.of.flatMap((part) => waysToMeet(part, leafOf));
  if (formula.kind !== "all") {
    const leaf = leafOf(formula);
    return [{ leaves: leaf === undefined ? [] : [leaf], sufficient: leaf !== undefined }];
  }
  let ways: Way<Leaf>[] = [{ leaves: [], sufficient: true }];
  for (const part of formula.of) {
    const others = waysToMeet(part, leafOf);
    const narrows = others.every(({ leaves }) => leaves.length > 0);
    ways =
      narrows && (ways.length === 1 || ways.length * others.length <= MOST_WAYS)
        ? ways.flatMap((way) => others.map((other) => both(way, other)))
        : ways.map(({ leaves }) => ({ leaves, sufficient: false }));
  }
  return ways;
}

function both<Leaf>(a: Way<Leaf>, b: Way<Leaf>): Way<Leaf> {
  return { leaves: [...new Set([...a.leaves, ...b.leaves])], sufficient: a.sufficient && b.sufficient };
}
