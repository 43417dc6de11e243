import { rejectRecord } from "../../base/records.js";
import type { IdentifiedRecord } from "../../transforms/assign-ids.js";
import type { PipelineIndex } from "../config/pipeline.js";
import type { Context } from "../context.js";
import { distinctIds, readRecords } from "../read-records.js";
import type { IndexLoader, Intake } from "./linking.js";
import type { Spool, SpooledRecord } from "./spool.js";

/** Reads one index's source into a loader. Every record ends in the loader and the spool, or as a dead letter. */
export async function takeIn(
  index: PipelineIndex,
  loader: IndexLoader,
  context: Context,
  spool?: Spool,
): Promise<void> {
  const { pipeline, onDeadLetter, onWarning } = context;
  const idOf = distinctIds(loader.ids);
  let relabelled = 0;
  for await (const records of await readRecords(index, context)) {
    const taken: IdentifiedRecord[] = [];
    for (const record of records) {
      // What an earlier run wrote there must neither match nor trouble the mapping.
      if (Object.hasOwn(record.document, pipeline.entityField)) {
        if (!isEntityField(record.document[pipeline.entityField])) relabelled++;
        delete record.document[pipeline.entityField];
      }
      try {
        loader.add(idOf(record), record);
        taken.push(record);
      } catch (error) {
        rejectRecord(record, error, onDeadLetter);
      }
    }
    await spool?.append(taken);
    await loader.flush();
  }
  await loader.finish();
  // Without a spool the records are only searched, and never written out.
  if (relabelled === 0 || spool === undefined) return;
  onWarning?.(
    `${relabelled} records of "${index.name}" have their own field "${pipeline.entityField}", which the output replaces. ` +
      "Set entity_field to another name to keep it.",
  );
}

function isEntityField(value: unknown): boolean {
  return value === null || (typeof value === "object" && "id" in value);
}

export interface NumberedRecord extends SpooledRecord {
  readonly record: number;
  readonly index: string;
}

/** The wanted records of a run with their documents. No batch is empty, or holds records of two indices. */
export type Documents = (wanted: (record: number) => boolean) => AsyncIterable<NumberedRecord[]>;

const SMALLEST_BATCH = 200;

export function spooledDocuments(intake: Intake, signal?: AbortSignal): Documents {
  return async function* (wanted) {
    let gathered: NumberedRecord[] = [];
    for await (const batch of replay(intake, signal)) {
      const chosen = batch.filter(({ record }) => wanted(record));
      if (chosen.length === 0) continue;
      if (gathered.length >= SMALLEST_BATCH || (gathered.length > 0 && gathered[0].index !== chosen[0].index)) {
        yield gathered;
        gathered = [];
      }
      gathered = gathered.concat(chosen);
    }
    if (gathered.length > 0) yield gathered;
  };
}

/** The run's records again, in input order. */
export async function* replay({ keys, spools }: Intake, signal?: AbortSignal): AsyncGenerator<NumberedRecord[]> {
  let record = 0;
  for (const [index, spool] of spools) {
    for await (const spooled of spool.read()) {
      signal?.throwIfAborted();
      const batch: NumberedRecord[] = [];
      for (const { json, stored } of spooled) {
        if (!keys.isDropped(record)) batch.push({ record, index, json, stored });
        record++;
      }
      yield batch;
    }
  }
}
