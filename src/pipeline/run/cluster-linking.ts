import { OnefoldError, RecordError } from "../../base/errors.js";
import { type JsonObject, stringifyJson } from "../../base/json.js";
import type { OutputRecord } from "../../base/records.js";
import { TextTable } from "../../base/tables/text-table.js";
import { ClusterEngine } from "../../engines/elasticsearch/cluster-engine.js";
import type { Connection } from "../../engines/elasticsearch/connection.js";
import { createIndexIfMissing } from "../../engines/elasticsearch/indices.js";
import type { Hit } from "../../engines/engine.js";
import type { RecordKeys } from "../../identity/record-keys.js";
import type { JobPlan } from "../../resolution/job-plan.js";
import type { Links } from "../../resolution/linking/links.js";
import { bulkSink } from "../../sinks/index/bulk-sink.js";
import { idReader } from "../../transforms/assign-ids.js";
import type { PipelineIndex } from "../config/pipeline.js";
import type { Context } from "../context.js";
import { qualifiedId } from "../read-records.js";
import { StreamWriter } from "../stream-writer.js";
import type { IndexLoader, Intake, Linking } from "./linking.js";
import { linkBySearch } from "./search-linking.js";
import type { ValueTally } from "./value-tally.js";

/** Whether the cluster engine searches the source itself. Any other source is first loaded into the named index. */
export function isInPlace({ name, source }: PipelineIndex): boolean {
  return "index" in source && source.index === name;
}

/** Links on a cluster. Of each record, this process keeps only its ID and a few integers. */
export class ClusterLinking implements Linking {
  private readonly connection: Connection;
  private loading: StreamWriter<OutputRecord> | undefined;

  constructor(
    private readonly plan: JobPlan,
    private readonly keys: RecordKeys,
    private readonly tallies: ReadonlyMap<string, ValueTally>,
    private readonly context: Context,
  ) {
    this.connection = context.connection as Connection;
  }

  async openIndex(index: PipelineIndex): Promise<IndexLoader> {
    const ids = new TextTable();
    const writer = isInPlace(index) ? undefined : await this.openLoading(index);
    const { entityField } = this.context.pipeline;
    let batch: OutputRecord[] = [];
    return {
      ids,
      add(id, { document, json }): void {
        const known = ids.size;
        if (ids.intern(id) < known) throw new RecordError("repeated-id", `an earlier record has the ID "${id}"`);
        if (writer)
          batch.push({ index: index.name, id, json: json.includes(entityField) ? stringifyJson(document) : json });
      },
      async flush(): Promise<void> {
        await writer?.write(batch);
        batch = [];
      },
      finish: async () => writer?.end(),
    };
  }

  async link(intake: Intake): Promise<Links> {
    const { indices, elasticsearch } = this.context.pipeline;
    const inPlace = indices.filter(isInPlace);
    const filters = new Map(
      inPlace.flatMap(({ name, source }) =>
        "query" in source && source.query ? [[name, source.query as JsonObject]] : [],
      ),
    );
    const engine = new ClusterEngine(this.connection, { filters });
    for (const { name } of indices) {
      if (!(await engine.describe(name)))
        throw new OnefoldError("index-not-found", `the cluster has no index "${name}"`);
    }
    const finders = new Map(indices.map((index) => [index.name, this.recordFinder(index)]));
    const setup = {
      plan: this.plan,
      engine,
      tallies: this.tallies,
      searchesSource: (index: string) => inPlace.some(({ name }) => name === index),
      recordOf: (index: string, hit: Hit) => finders.get(index)?.(hit) ?? -1,
      concurrency: elasticsearch.concurrency * elasticsearch.search_batch_size,
    };
    return linkBySearch(intake, setup, this.context);
  }

  async close(): Promise<void> {
    await this.loading?.close();
  }

  private async openLoading({ name, definition }: PipelineIndex): Promise<StreamWriter<OutputRecord>> {
    const { connection, keys } = this;
    const { signal, onDeadLetter } = this.context;
    await createIndexIfMissing(connection, name, definition);
    const onRejected = ({ id }: OutputRecord): void => keys.drop(keys.find(name, id));
    this.loading = new StreamWriter([
      bulkSink(connection, { index: name, onDeadLetter, onRejected, mustRefresh: true, signal }),
    ]);
    return this.loading;
  }

  /** An index may also hold documents that are no part of this run. Those have no record. */
  private recordFinder(index: PipelineIndex): (hit: Hit) => number {
    const { keys } = this;
    const { name, source } = index;
    if (!isInPlace(index)) return ({ id }) => keys.find(name, id);
    const fromField = source.id === undefined || source.id === "_id" ? undefined : idReader(source.id);
    return (hit) => {
      const id = fromField ? fromField(hit.source) : hit.id;
      const qualified = id === hit.id ? keys.find(name, qualifiedId(hit)) : -1;
      return qualified >= 0 || id === undefined ? qualified : keys.find(name, id);
    };
  }
}
