import type { JsonObject } from "../../base/json.js";
import { batchesOf } from "../../engines/elasticsearch/batches.js";
import type { RecordKeys } from "../../identity/record-keys.js";
import { isInPlace, type Pipeline, type PipelineIndex } from "../config/pipeline.js";
import type { Context } from "../context.js";
import { readRecords } from "../read-records.js";
import type { NumberedRecord } from "../run/intake.js";

/** A cluster takes no more in one clause than it gives in one page. */
const IDS_A_CLAUSE = 1_000;
const IDS_AT_ONCE = 20_000;

/** Whether the engine's index has each record of this index under the record's own ID. */
export function isFetchable(index: PipelineIndex, { engine }: Pipeline): boolean {
  return engine === "elasticsearch" && (!isInPlace(index) || (index.source.id ?? "_id") === "_id");
}

/** The index with a source that gives only these documents of its own. */
export function narrowed(index: PipelineIndex, ids: readonly string[]): PipelineIndex {
  const { name, source } = index;
  const should = batchesOf(ids, IDS_A_CLAUSE).map((values) => ({ ids: { values } }));
  const chosen: JsonObject = ids.length > 0 ? { bool: { should } } : { match_none: {} };
  const own = isInPlace(index) && "query" in source && source.query && !source.partial ? [source.query] : [];
  // A copy was normalized before it was loaded.
  const normalize = isInPlace(index) ? index.normalize : [];
  return { ...index, normalize, source: { index: name, query: { bool: { filter: [...own, chosen] } } } };
}

/** Reads records that this run knows only from the ledger. One whose document is gone is left out. */
export async function* fetchRecords(
  records: Iterable<number>,
  keys: RecordKeys,
  context: Context,
): AsyncGenerator<NumberedRecord[]> {
  const quiet = { ...context, onProgress: undefined };
  for (const { name, ids } of idBatches(records, keys)) {
    const index = context.pipeline.indices.find((it) => it.name === name) as PipelineIndex;
    for await (const batch of await readRecords(narrowed(index, ids), quiet)) {
      yield batch.map(({ id, json, stored }) => ({
        record: keys.find(name, id),
        index: name,
        json,
        stored: isInPlace(index) ? stored : undefined,
      }));
    }
  }
}

function* idBatches(records: Iterable<number>, keys: RecordKeys): Generator<{ name: string; ids: string[] }> {
  let batch = { name: "", ids: [] as string[] };
  for (const record of records) {
    const { index, id } = keys.keyOf(record);
    if (index !== batch.name || batch.ids.length === IDS_AT_ONCE) {
      if (batch.ids.length > 0) yield batch;
      batch = { name: index, ids: [] };
    }
    batch.ids.push(id);
  }
  if (batch.ids.length > 0) yield batch;
}
