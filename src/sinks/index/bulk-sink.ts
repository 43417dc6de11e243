import type { Writable } from "node:stream";
import { OnefoldError } from "../../base/errors.js";
import type { OnDeadLetter, OutputRecord } from "../../base/records.js";
import { ClusterError, type Failure } from "../../engines/elasticsearch/cluster-error.js";
import type { Connection } from "../../engines/elasticsearch/connection.js";
import { refresh } from "../../engines/elasticsearch/indices.js";
import { batchWritable } from "./batch-writable.js";
import { DocumentWriter } from "./document-writer.js";

export interface BulkSinkOptions {
  readonly index: string;
  readonly onDeadLetter: OnDeadLetter;
  /** Called with each record that the cluster would not take, before its dead letter. */
  readonly onRejected?: (record: OutputRecord) => void;
  /** Fail if the closing refresh is forbidden. Set it where the documents are searched next. */
  readonly mustRefresh?: boolean;
  readonly signal?: AbortSignal;
}

const INDEX_FAULTS = new Set(["index_not_found_exception", "index_closed_exception", "invalid_index_name_exception"]);

/** A sink of `OutputRecord[]` that writes each as a whole document under its ID, and refreshes at the end. */
export function bulkSink(connection: Connection, options: BulkSinkOptions): Writable {
  const { index, onDeadLetter, onRejected, mustRefresh, signal } = options;
  const writer = new DocumentWriter(connection, index, signal);
  let hasWritten = false;

  function reject(record: OutputRecord, { type, reason }: Failure): void {
    if (INDEX_FAULTS.has(type) || reason.startsWith("no write index is defined")) {
      const fix = "name an open index, a data stream, or an alias that has a write index.";
      throw new OnefoldError("index-not-writable", `cannot write to "${index}": ${reason}`, { fix });
    }
    onRejected?.(record);
    onDeadLetter({
      place: { source: record.index, id: record.id },
      code: "record-rejected",
      reason: `index "${index}" rejected the record (${type}): ${reason}`,
      raw: record.json,
    });
  }

  return batchWritable(connection, {
    signal,
    async send(records): Promise<void> {
      for (const [at, { failure }] of (await writer.write(records)).entries()) {
        if (failure) reject(records[at], failure);
        else hasWritten = true;
      }
    },
    async finish(): Promise<void> {
      if (hasWritten) await (mustRefresh ? refresh : refreshIfAllowed)(connection, index, signal);
    },
  });
}

/** Without the privilege the documents are safe all the same, and the index's own next refresh shows them. */
export async function refreshIfAllowed(connection: Connection, index: string, signal?: AbortSignal): Promise<void> {
  await refresh(connection, index, signal).catch((error) => {
    if (!(error instanceof ClusterError && error.code === "cluster-forbidden")) throw error;
  });
}
