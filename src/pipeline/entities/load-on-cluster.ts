import { OnefoldError, RecordError } from "../../base/errors.js";
import { type JsonObject, stringifyJson } from "../../base/json.js";
import type { OutputRecord } from "../../base/records.js";
import { TextTable } from "../../base/tables/text-table.js";
import { ClusterEngine } from "../../engines/elasticsearch/cluster-engine.js";
import { type Connection, pathOf } from "../../engines/elasticsearch/connection.js";
import { createIndexIfMissing } from "../../engines/elasticsearch/indices.js";
import { bulkSink } from "../../sinks/index/bulk-sink.js";
import type { PipelineIndex } from "../config/pipeline.js";
import { isInPlace } from "../config/pipeline.js";
import type { Context } from "../context.js";
import type { IndexLoader } from "../run/linking.js";
import { StreamWriter } from "../stream-writer.js";
import { type HeldRecords, RecordsInPlace } from "./held-records.js";
import { copyRecords, type LoadedIndices, type OnRecord } from "./load-indices.js";

export async function loadOnCluster(context: Context, onRecord: OnRecord | undefined): Promise<LoadedIndices> {
  const { indices, entityField } = context.pipeline;
  const records = new Map<string, HeldRecords>();
  const filters = new Map<string, JsonObject>();
  const engine = new ClusterEngine(context.connection as Connection, { filters });
  for (const index of indices) {
    const { name, source } = index;
    if (!isInPlace(index)) {
      records.set(name, await upload(index, context, onRecord));
      continue;
    }
    if (!(await engine.describe(name))) throw new OnefoldError("index-not-found", `the cluster has no index "${name}"`);
    if ("query" in source && source.query) filters.set(name, source.query);
    if (onRecord) await copyRecords(index, loaderInto(name), context, onRecord);
    records.set(name, new RecordsInPlace(index, entityField));
  }
  return { engine, records };
}

/** How many documents the engine searches where they are. */
export async function countInPlace({ pipeline, connection }: Context): Promise<number> {
  const counts = pipeline.indices.filter(isInPlace).map(async ({ name, source }) => {
    const body: JsonObject = "query" in source && source.query ? { query: source.query } : {};
    const reply = await (connection as Connection).request({ method: "POST", path: pathOf(name, "_count"), body });
    return Number(reply.body.count);
  });
  return (await Promise.all(counts)).reduce((sum, count) => sum + count, 0);
}

async function upload(index: PipelineIndex, context: Context, onRecord: OnRecord | undefined): Promise<HeldRecords> {
  const { signal, onDeadLetter } = context;
  const connection = context.connection as Connection;
  await createIndexIfMissing(connection, index.name, index.definition);
  const writer = new StreamWriter<OutputRecord>([
    bulkSink(connection, { index: index.name, onDeadLetter, mustRefresh: true, signal }),
  ]);
  try {
    return await copyRecords(index, loaderInto(index.name, writer, context.pipeline.entityField), context, onRecord);
  } finally {
    await writer.close();
  }
}

function loaderInto(index: string, writer?: StreamWriter<OutputRecord>, entityField = ""): IndexLoader {
  const ids = new TextTable();
  const batch: OutputRecord[] = [];
  return {
    ids,
    add(id, { document, json }): void {
      const known = ids.size;
      if (ids.intern(id) < known) throw new RecordError("repeated-id", `an earlier record has the ID "${id}"`);
      if (writer) batch.push({ index, id, json: json.includes(entityField) ? stringifyJson(document) : json });
    },
    flush: async () => writer?.write(batch.splice(0)),
    finish: async () => writer?.end(),
  };
}
