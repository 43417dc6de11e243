import pLimit from "p-limit";
import { renderSearch } from "#dist/engines/query-dsl.js";
import { JobPlan } from "#dist/resolution/job-plan.js";
import { Resolution } from "#dist/resolution/resolution.js";
import { call } from "./cluster.js";

const JOBS_AT_ONCE = 100;
const HITS_PER_SEARCH = 1000;

/**
 * Stands in for the zentity plugin by sending what it sends: for every record a search by ID, then one search for each
 * hop with the whole pool, and 100 jobs at a time. `index` holds the documents of the model's only index. As in the
 * plugin, a job that overflows the clause limit fails.
 */
export async function resolveThePluginsWay({ url, index, model, ids }) {
  const engine = {
    describe: async () => ({ dateFormat: () => undefined }),
    async search(search) {
      const body = renderSearch({ ...search, limit: HITS_PER_SEARCH });
      const { hits } = await call(url, "POST", `/${index}/_search`, body);
      return { hits: hits.hits.map((hit) => ({ index: search.index, id: hit._id, source: hit._source })), cut: false };
    },
  };
  const resolution = new Resolution(new JobPlan(model, { pluginQuirks: true }), engine);
  const [name] = model.indices.keys();
  let overflowed = 0;
  const began = performance.now();
  await pLimit(JOBS_AT_ONCE).map(ids, (id) =>
    resolution.resolve({ values: new Map(), ids: new Map([[name, [id]]]) }).catch((error) => {
      if (!/maxClauseCount|too many clauses/.test(error.cause?.message)) throw error;
      overflowed++;
    }),
  );
  const seconds = (performance.now() - began) / 1000;
  return { seconds, recordsPerSecond: ids.length / seconds, overflowed };
}
