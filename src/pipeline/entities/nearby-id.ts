import { entityIdFor } from "../../identity/entity-id.js";
import { compareKeys, formatKey, type RecordKey } from "../../identity/record-keys.js";
import type { JobOptions } from "../../resolution/job.js";
import type { JobHit } from "../../resolution/job-result.js";
import { poolOf } from "../../resolution/pool.js";
import type { Resolution } from "../../resolution/resolution.js";

export type Found = Pick<JobHit, "index" | "hit" | "values">;

/**
 * A first-run ID from the records that jobs reach from one hit, without linking all others. It is the true one unless
 * a record finds these that none of them finds in turn.
 */
export async function nearbyId(
  start: Found,
  resolution: Resolution,
  keyOf: (found: Found) => RecordKey,
  options: JobOptions,
): Promise<string> {
  const members = new Map([[formatKey(keyOf(start)), start]]);
  const reached = new Set<string>();
  const skipsReached = resolution.plan.reachedNeedsNoJob;
  for (const [key, { index, hit, values }] of members) {
    if (reached.has(key)) continue;
    const own = { index, key: hit };
    const { hits, end } = await resolution.resolveGuarded({ values: poolOf(values) }, { ...options, own });
    for (const found of hits) {
      const other = formatKey(keyOf(found));
      if (!members.has(other)) members.set(other, found);
      // The members of a crowd would each find the crowd again.
      if (end === "complete" ? skipsReached : hits.length >= (options.maxSize as number)) reached.add(other);
    }
  }
  return entityIdFor([...members.values()].map(keyOf).sort(compareKeys)[0]);
}
