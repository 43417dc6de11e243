import { BACKWARD, FORWARD } from "../comparing/match-test.js";
import type { Rule } from "./agreements.js";
import type { Judge, Outcome } from "./judge.js";

/** What one more hop would link: the records that a rule matches once their values may come from a whole group. */
export function pooledOutcome(judge: Judge, rules: readonly Rule[], direct: Outcome): Outcome {
  const { pairs, table, comparisons } = judge.agreements;
  const used = [...new Set(rules.flat())];
  const matched = new Map<number, Set<number>>();
  const gather = (root: number, record: number, pair: number, direction: number): void => {
    const key = root * pairs.recordCount + record;
    const held = matched.get(key) ?? new Set<number>();
    for (const at of used) if (table[pair * comparisons.length + at] & direction) held.add(at);
    matched.set(key, held);
  };
  for (let pair = 0; pair < pairs.likelyCount; pair++) {
    const [a, b] = [direct.forest.rootOf(pairs.left[pair]), direct.forest.rootOf(pairs.right[pair])];
    if (a === b) continue;
    if (direct.forest.sizeOf(a) > 1) gather(a, pairs.right[pair], pair, FORWARD);
    if (direct.forest.sizeOf(b) > 1) gather(b, pairs.left[pair], pair, BACKWARD);
  }
  const forest = direct.forest.copy();
  for (const [key, held] of matched) {
    if (!rules.some((rule) => rule.every((at) => held.has(at)))) continue;
    forest.link(Math.floor(key / pairs.recordCount), key % pairs.recordCount);
  }
  // A pool has more values than a record, and each is another chance to meet a stranger.
  return { forest, unseenLinks: direct.unseenLinks * judge.usualSize };
}
