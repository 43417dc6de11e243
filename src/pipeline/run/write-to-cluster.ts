import { OnefoldError } from "../../base/errors.js";
import { isObject } from "../../base/json.js";
import { withMember } from "../../base/json-text.js";
import type { OutputRecord } from "../../base/records.js";
import { unlessRefused } from "../../engines/elasticsearch/cluster-error.js";
import type { Connection } from "../../engines/elasticsearch/connection.js";
import { readIndices } from "../../engines/elasticsearch/indices.js";
import type { ChangeEvent } from "../../identity/change-events.js";
import { formatKey, parseKey, type RecordKey } from "../../identity/record-keys.js";
import { deleteDocuments } from "../../sinks/index/delete-documents.js";
import { hasEntity, type Labelling, writeBackSink } from "../../sinks/index/write-back-sink.js";
import type { Pipeline } from "../config/pipeline.js";
import type { IndexSinkConfig, SinkConfig } from "../config/schema/sinks.js";
import type { Context } from "../context.js";
import { openSink } from "../open-sinks.js";
import { writeTo } from "../stream-writer.js";
import type { NumberedRecord } from "./intake.js";
import type { News } from "./news.js";
import { writeGolden } from "./write-golden.js";
import { entityJson, type RunResult } from "./write-output.js";

/** Brings an index, or the source documents, up to date. With `news`, it writes only what has changed. */
export async function writeToCluster(
  sink: SinkConfig,
  result: RunResult,
  news: News | undefined,
  context: Context,
): Promise<void> {
  if (!("index" in sink)) return writeBack(result, news, context);
  const { golden } = sink;
  const known = news?.isSettled ? news.revision : undefined;
  if (news) await deleteEnded(sink, result, news, context);
  await writeTo<OutputRecord>(await openSink(sink, context, false), async (writer) => {
    if (golden) return writeGolden(golden, result, (entity) => known?.revised[entity] !== 0, writer, context);
    const { entityField } = context.pipeline;
    const isDue = (record: number): boolean =>
      !known || known.former.changed[record] === 1 || known.isRelabelled(record);
    for await (const batch of withProgress(result, isDue, context)) {
      const documents = batch.map(({ record, index, json }) => ({
        index,
        id: documentId(result.intake.keys.keyOf(record), context.pipeline),
        json: withMember(json, entityField, entityJson(result, result.grouping.entityOf[record], context)),
      }));
      await writer.write(documents);
    }
  });
}

/** The records of several indices may have the same IDs. */
function documentId(key: RecordKey, { indices }: Pipeline): string {
  return indices.length > 1 ? formatKey(key) : key.id;
}

async function deleteEnded(
  { index, golden }: IndexSinkConfig,
  { intake }: RunResult,
  news: News,
  context: Context,
): Promise<void> {
  const endedId = (event: ChangeEvent): string[] => {
    if (golden) return event.event === "merged" || event.event === "retired" ? [event.id] : [];
    const key = event.event === "moved" && event.to === null ? (parseKey(event.record) as RecordKey) : undefined;
    // The event of an earlier run may be overtaken.
    return key && intake.keys.find(key.index, key.id) < 0 ? [documentId(key, context.pipeline)] : [];
  };
  if (!news.wroteBefore.includes(index)) return;
  for await (const events of news.events())
    await deleteDocuments(context.connection as Connection, index, events.flatMap(endedId));
}

async function writeBack(result: RunResult, news: News | undefined, context: Context): Promise<void> {
  const { pipeline, connection, onDeadLetter, signal } = context;
  const { entityField, indices } = pipeline;
  const derived = new Set(indices.filter(({ normalize }) => normalize.length > 0).map(({ name }) => name));
  const known = news?.isSettled ? news.revision : undefined;
  const isDue = (record: number): boolean => !known || record < result.read || known.isRelabelled(record);
  const sink = writeBackSink(connection as Connection, { entityField, onDeadLetter, signal });
  await writeTo<Labelling>(sink, async (writer) => {
    for await (const batch of withProgress(result, isDue, context)) {
      const due = batch.flatMap(({ record, index, json, stored }): Labelling[] => {
        const entity = entityJson(result, result.grouping.entityOf[record], context);
        if (stored === undefined || hasEntity(json, entityField, entity)) return [];
        return [{ index, id: stored.id, json, stored, entity, isDerived: derived.has(index) }];
      });
      await writer.write(due);
    }
  });
}

/** Writing a document back builds its fields anew from `_source`, so all must be there. */
export async function requireWholeSources({ pipeline, connection }: Context): Promise<void> {
  for (const { source } of pipeline.indices) {
    const indices =
      "index" in source && (await unlessRefused(readIndices(connection as Connection, source.index, "_mapping")));
    for (const [name, index] of Object.entries(indices || {})) {
      const kept = Object(index).mappings?._source;
      if (!isObject(kept) || [kept.includes ?? [], kept.excludes ?? []].flat().length === 0) continue;
      const message = `cannot write back to "${name}": its mapping leaves fields out of _source, and they would be lost`;
      throw new OnefoldError("index-not-writable", message, {
        fix: "write to another index, with the sink { index: … }.",
      });
    }
  }
}

async function* withProgress(
  { documents, intake }: RunResult,
  wanted: (record: number) => boolean,
  { onProgress }: Context,
): AsyncGenerator<NumberedRecord[]> {
  let done = 0;
  for await (const batch of documents(wanted)) {
    yield batch;
    done = Math.max(done, batch[batch.length - 1].record + 1);
    onProgress?.({ stage: "write", done, total: intake.keys.count, unit: "records" });
  }
}
