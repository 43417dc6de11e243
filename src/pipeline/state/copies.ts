import { OnefoldError } from "../../base/errors.js";
import { withoutMember } from "../../base/json-text.js";
import type { OutputRecord } from "../../base/records.js";
import type { Connection } from "../../engines/elasticsearch/connection.js";
import { createIndexIfMissing } from "../../engines/elasticsearch/indices.js";
import type { Former } from "../../identity/former.js";
import type { EntityRow } from "../../identity/ledger/format.js";
import type { Ledger } from "../../identity/ledger/ledger.js";
import { parseKey, type RecordKey } from "../../identity/record-keys.js";
import { deleteDocuments } from "../../sinks/index/delete-documents.js";
import { isCopied, type PipelineIndex } from "../config/pipeline.js";
import type { Context } from "../context.js";
import { openLoading, warnOfOtherDefinition } from "../run/cluster-linking.js";
import { spooledDocuments } from "../run/intake.js";
import type { Intake } from "../run/linking.js";
import type { StreamWriter } from "../stream-writer.js";
import type { RunMode } from "./run-mode.js";

/** Keeps the indices that the cluster engine loads sources into equal to those sources, with as few writes as it can. */
export class Copies {
  private readonly indices: readonly PipelineIndex[];

  constructor(
    private readonly ledger: Ledger,
    private readonly mode: RunMode,
    private readonly context: Context,
  ) {
    this.indices = context.pipeline.indices.filter((index) => isCopied(index, context.pipeline));
  }

  /** `contextOf` takes the dead letters of the records that an index rejects. */
  async load(intake: Intake, digests: Float64Array, contextOf: (index: PipelineIndex) => Context): Promise<void> {
    const { indices, mode } = this;
    const loaded = indices.length > 0 && mode.isSettled ? await this.unchanged(intake, digests) : undefined;
    for (const index of indices) await this.loadInto(index, intake, (record) => !loaded?.[record], contextOf(index));
  }

  /** Before the commit, since afterwards nothing would remember them. */
  async deleteRemoved({ removed }: Former): Promise<void> {
    for (const { name } of this.indices.filter((index) => this.ledger.head.copies.includes(index.name))) {
      const keys = Array.from({ length: removed.size }, (_, at) => parseKey(removed.text(at)) as RecordKey);
      const ids = keys.filter(({ index }) => index === name).map(({ id }) => id);
      if (ids.length > 0) await this.beginWriting(name);
      await deleteDocuments(this.context.connection as Connection, name, ids);
    }
  }

  private async loadInto(
    index: PipelineIndex,
    intake: Intake,
    isDue: (record: number) => boolean,
    context: Context,
  ): Promise<void> {
    const { keys } = intake;
    const { name, definition } = index;
    let writer: StreamWriter<OutputRecord> | undefined;
    try {
      for await (const batch of spooledDocuments(intake, context.signal)(isDue)) {
        if (batch[0].index !== name) continue;
        if (writer === undefined) await this.beginWriting(name);
        writer ??= await openLoading(index, keys, context);
        const { entityField } = context.pipeline;
        await writer.write(
          batch.map(({ record, json }) => ({ ...keys.keyOf(record), json: withoutMember(json, entityField) })),
        );
      }
      if (writer) return await writer.end();
    } finally {
      await writer?.close();
    }
    if (!this.mode.isDry) await createIndexIfMissing(context.connection as Connection, name, definition);
    await warnOfOtherDefinition(index, context);
  }

  /** From here on, a run that dies leaves copies that may differ from the ledger, and the next must know. */
  private async beginWriting(index: string): Promise<void> {
    if (this.mode.isDry) throw dryRunWouldLoad(index);
    await this.ledger.amend({ settled: undefined });
  }

  /** 1 for each record whose content is as the ledger knows it. */
  private async unchanged({ keys }: Intake, digests: Float64Array): Promise<Uint8Array> {
    const unchanged = new Uint8Array(keys.count);
    for await (const rows of this.ledger.rows<EntityRow>("entities", this.ledger.head.pages)) {
      for (const [key, digest] of rows.flatMap(([, , fate]) => (typeof fate === "string" ? [] : (fate ?? [])))) {
        const { index, id } = parseKey(key) as RecordKey;
        const record = keys.find(index, id);
        if (record >= 0 && digests[record] === digest) unchanged[record] = 1;
      }
    }
    return unchanged;
  }
}

export function dryRunWouldLoad(index: string): OnefoldError {
  const message = `a dry run writes nothing, and the cluster engine would have to load records into "${index}"`;
  return new OnefoldError("dry-run-would-write", message, { fix: "add --engine embedded, which groups them alike." });
}
