import { formatKey } from "./record-keys.js";
import type { Revision } from "./revision.js";

/** What a system that holds IDs must hear of. Records are named as `index/id`. */
export type Change =
  | { readonly event: "created"; readonly id: string; readonly size: number }
  /** `into` has the ID of each part, the one with most of the former records first. */
  | { readonly event: "split"; readonly id: string; readonly into: readonly string[] }
  | { readonly event: "merged"; readonly id: string; readonly into: string }
  /** `from` is null for a new record, and `to` for a removed one. */
  | { readonly event: "moved"; readonly record: string; readonly from: string | null; readonly to: string | null }
  | { readonly event: "retired"; readonly id: string };

export type ChangeEvent = { readonly sequence: number; readonly run: number; readonly at: string } & Change;

export interface ChangeCounts {
  readonly records: Readonly<Record<"added" | "changed" | "removed" | "moved" | "held", number>>;
  readonly entities: Readonly<Record<"created" | "merged" | "split" | "retired", number>>;
}

/** In an order in which no event names an ID before it is created or after it is retired. */
export function* changesOf(revision: Revision): Generator<Change> {
  const { former, grouping, keys } = revision;
  const { ids, keeps, heirs, parts } = revision.succession;
  for (let entity = 0; entity < keeps.length; entity++) {
    if (keeps[entity] < 0) yield { event: "created", id: ids.get(entity), size: grouping.sizes[entity] };
  }
  for (const [earlier, entities] of parts) {
    yield { event: "split", id: former.ids.text(earlier), into: entities.map((entity) => ids.get(entity)) };
  }
  for (let earlier = 0; earlier < heirs.length; earlier++) {
    if (isMerged(earlier, revision))
      yield { event: "merged", id: former.ids.text(earlier), into: ids.get(heirs[earlier]) };
  }
  for (let record = 0; record < keys.count; record++) {
    const [earlier, entity] = [former.groupOf[record], grouping.entityOf[record]];
    if (entity < 0 || !revision.hasMoved(record)) continue;
    const from = earlier < 0 ? null : former.ids.text(earlier);
    yield { event: "moved", record: formatKey(keys.keyOf(record)), from, to: ids.get(entity) };
  }
  for (const [at, earlier] of former.shrunk.entries()) {
    yield { event: "moved", record: former.removed.text(at), from: former.ids.text(earlier), to: null };
  }
  for (let earlier = 0; earlier < heirs.length; earlier++) {
    if (isRetired(earlier, revision)) yield { event: "retired", id: former.ids.text(earlier) };
  }
}

export function countChanges(revision: Revision): ChangeCounts {
  const { former, grouping } = revision;
  const { keeps, parts } = revision.succession;
  const records = { added: 0, changed: 0, removed: former.removed.size, moved: 0, held: 0 };
  for (let record = 0; record < former.groupOf.length; record++) {
    if (grouping.entityOf[record] < 0) continue;
    if (former.groupOf[record] < 0) records.added++;
    else {
      if (former.isHeld(record)) records.held++;
      else records.changed += former.changed[record];
      if (revision.hasMoved(record)) records.moved++;
    }
  }
  const entities = { created: 0, merged: 0, split: parts.size, retired: 0 };
  for (const kept of keeps) if (kept < 0) entities.created++;
  for (let earlier = 0; earlier < former.groups; earlier++) {
    if (isMerged(earlier, revision)) entities.merged++;
    if (isRetired(earlier, revision)) entities.retired++;
  }
  return { records, entities };
}

function isMerged(earlier: number, { succession: { heirs, keeps } }: Revision): boolean {
  return heirs[earlier] >= 0 && keeps[heirs[earlier]] !== earlier;
}

function isRetired(earlier: number, { succession, former }: Revision): boolean {
  return succession.heirs[earlier] < 0 && former.sizes.items[earlier] > 0;
}
