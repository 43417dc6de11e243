import { withoutMember } from "../../base/json-text.js";
import type { OutputRecord } from "../../base/records.js";
import type { EntityRow } from "../../identity/ledger/format.js";
import type { Ledger } from "../../identity/ledger/ledger.js";
import { parseKey, type RecordKey } from "../../identity/record-keys.js";
import type { PipelineIndex } from "../config/pipeline.js";
import type { Context } from "../context.js";
import { openLoading } from "../run/cluster-linking.js";
import { replay } from "../run/intake.js";
import type { Intake } from "../run/linking.js";

/** 1 for each record whose content is as the ledger knows it. */
export async function unchangedRecords(ledger: Ledger, { keys }: Intake, digests: Float64Array): Promise<Uint8Array> {
  const unchanged = new Uint8Array(keys.count);
  for await (const rows of ledger.rows<EntityRow>("entities", ledger.head.pages)) {
    for (const [, , fate] of rows) {
      for (const [key, digest] of typeof fate === "string" ? [] : (fate ?? [])) {
        const { index, id } = parseKey(key) as RecordKey;
        const record = keys.find(index, id);
        if (record >= 0 && digests[record] === digest) unchanged[record] = 1;
      }
    }
  }
  return unchanged;
}

/** Loads those records of a source that the engine's index does not have yet. `beforeWriting` is called at most once. */
export async function loadCopies(
  index: PipelineIndex,
  intake: Intake,
  { isLoaded, beforeWriting }: { isLoaded(record: number): boolean; beforeWriting(): Promise<void> },
  context: Context,
): Promise<void> {
  const { keys } = intake;
  let writer: Awaited<ReturnType<typeof openLoading>> | undefined;
  try {
    for await (const batch of replay(intake, context.signal)) {
      const due = batch.filter((it) => it.index === index.name && !isLoaded(it.record));
      if (due.length === 0) continue;
      if (writer === undefined) await beforeWriting();
      writer ??= await openLoading(index, keys, context);
      await writer.write(
        due.map(
          ({ record, json }): OutputRecord => ({
            index: index.name,
            id: keys.keyOf(record).id,
            json: withoutMember(json, context.pipeline.entityField),
          }),
        ),
      );
    }
    await writer?.end();
  } finally {
    await writer?.close();
  }
}
