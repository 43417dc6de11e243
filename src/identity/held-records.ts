import type { Links } from "../resolution/linking/links.js";
import type { Former } from "./former.js";

/** A held record may be the very one that joins the others of its entity, so that entity is not split. */
export function keepTogether(former: Former, links: Links): void {
  const heldOf = new Int32Array(former.groups).fill(-1);
  const { groupOf } = former;
  for (let record = 0; record < groupOf.length; record++) if (former.isHeld(record)) heldOf[groupOf[record]] = record;
  for (let record = 0; record < groupOf.length; record++) {
    if (groupOf[record] >= 0 && heldOf[groupOf[record]] >= 0) links.components.link(record, heldOf[groupOf[record]]);
  }
}

/** For each former entity with a held record among `records`: that record's position, and then those of all its records. */
export function keptTogether(former: Former, records: readonly number[]): number[][] {
  const together = new Map<number, number[]>();
  for (const [at, record] of records.entries()) {
    if (former.isHeld(record) && !together.has(former.groupOf[record])) together.set(former.groupOf[record], [at]);
  }
  for (const [at, record] of records.entries()) together.get(former.groupOf[record])?.push(at);
  return [...together.values()];
}
