import { compareUnits } from "../../base/text.js";
import type { Column } from "../columns/column.js";
import { BACKWARD, FORWARD } from "../comparing/match-test.js";
import { pairsAmong } from "../evaluation/score-grouping.js";
import { sum } from "../statistics.js";
import { Agreements } from "./agreements.js";

export type ValuesByColumn = ReadonlyMap<Column, readonly string[]>;

const FEWEST_ENTITIES = 3;
const MOST_VALUES = 30;
/** In a column that identifies, few values are shared by entities, and the crowded ones are most of that. */
const MOST_SHARED = 0.1;
const LEAST_BLAME = 0.4;

/** Values that many entities share in a column whose other values each belong to one: a switchboard, a column title. */
export function crowdedValues(columns: readonly Column[], entityOf: Int32Array): ValuesByColumn {
  const crowded = columns.map((column): [Column, string[]] => [column, crowdedIn(column, entityOf)]);
  return new Map(crowded.filter(([, values]) => values.length > 0));
}

function crowdedIn({ cells }: Column, entityOf: Int32Array): string[] {
  const owners = new Map<string, number>();
  const shared = new Map<string, Set<number>>();
  for (const [record, cell] of cells.entries()) {
    if (typeof cell !== "string") continue;
    const value = folded(cell);
    const owner = owners.get(value);
    if (owner === undefined) owners.set(value, entityOf[record]);
    else if (owner !== entityOf[record])
      shared.set(value, (shared.get(value) ?? new Set([owner])).add(entityOf[record]));
  }
  if (shared.size > MOST_SHARED * owners.size) return [];
  const ranked = [...shared].sort(([a, ofA], [b, ofB]) => ofB.size - ofA.size || compareUnits(a, b));
  const worst = ranked.filter(([, { size }]) => size >= FEWEST_ENTITIES).slice(0, MOST_VALUES);
  const harm = (values: typeof ranked): number => sum(values.map(([, { size }]) => pairsAmong(size)));
  return harm(worst) >= LEAST_BLAME * harm(ranked) ? worst.map(([value]) => value) : [];
}

/** The agreements that are left when no record searches by these values. */
export function ignoring(values: ValuesByColumn, { comparisons, pairs, table }: Agreements): Agreements {
  const left = table.slice();
  for (const [column, list] of values) {
    const isIgnored = column.cells.map((cell) => typeof cell === "string" && list.includes(folded(cell)));
    const places = [...comparisons.keys()].filter((at) => comparisons[at].column === column);
    for (let pair = 0; pair < pairs.left.length; pair++) {
      const lost = (isIgnored[pairs.left[pair]] ? FORWARD : 0) | (isIgnored[pairs.right[pair]] ? BACKWARD : 0);
      if (lost !== 0) for (const at of places) left[pair * comparisons.length + at] &= ~lost;
    }
  }
  return new Agreements(comparisons, pairs, left);
}

function folded(value: string): string {
  return value.trim().toLowerCase();
}
