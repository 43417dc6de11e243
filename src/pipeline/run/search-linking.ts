import { type JsonObject, parseJson } from "../../base/json.js";
import type { Engine, Hit } from "../../engines/engine.js";
import type { JobPlan } from "../../resolution/job-plan.js";
import { Links } from "../../resolution/linking/links.js";
import { type RecordToLink, SearchLinker } from "../../resolution/linking/search-linker.js";
import { poolOf } from "../../resolution/pool.js";
import { Resolution } from "../../resolution/resolution.js";
import { DocumentValues, type ValueReader } from "../../resolution/value-reader.js";
import type { Context } from "../context.js";
import { replay } from "./intake.js";
import type { Intake } from "./linking.js";
import type { ValueTally } from "./value-tally.js";

export interface SearchSetup {
  readonly plan: JobPlan;
  readonly engine: Engine;
  readonly tallies: ReadonlyMap<string, ValueTally>;
  /** Whether the engine searches the very documents that were read for this index, and not a copy. */
  searchesSource(index: string): boolean;
  recordOf(index: string, hit: Hit): number;
  readonly concurrency: number;
}

/** Links the spooled records by searching an engine for each, with a bounded number in memory. */
export async function linkBySearch(intake: Intake, setup: SearchSetup, context: Context): Promise<Links> {
  const { keys } = intake;
  const { pipeline, signal, onProgress } = context;
  const resolution = new Resolution(setup.plan, setup.engine);
  const links = new Links(keys.count);

  async function* records(): AsyncGenerator<RecordToLink[]> {
    for await (const batch of replay(intake, signal)) {
      if (batch.length === 0) continue;
      const { index } = batch[0];
      const reader = (await resolution.reader(index)) as ValueReader;
      yield batch.map(({ record, json, stored }) => {
        const key = stored && setup.searchesSource(index) ? stored : { index, id: keys.keyOf(record).id };
        const values = new DocumentValues();
        setup.tallies.get(index)?.read(record, parseJson(json) as JsonObject, reader, values, key.index);
        return { record, own: { index, key }, values: poolOf(values) };
      });
    }
  }

  let done = 0;
  await new SearchLinker({
    ...setup,
    resolution,
    links,
    maxJobSize: pipeline.resolution.max_job_size,
    signal,
    onRecord: () => onProgress?.({ stage: "link", done: ++done, total: keys.count, unit: "records" }),
  }).linkAll(records());
  return links;
}
