import { cp } from "node:fs/promises";
import { join } from "node:path";
import { Chance } from "../data/chance.js";
import { call, withPeopleIndex } from "../support/cluster.js";
import { searchesOfFullRun } from "../support/full-run-searches.js";
import { measureOnefold } from "../support/measure.js";
import { dataFile, readRecords } from "../support/records.js";
import { printRatio, printRows } from "../support/report.js";

export const description = "The cluster engine with a ledger and write-back, after 0.1% of the records change";
export const needsCluster = true;

const CHANGED_SHARE = 0.001;

export async function run(bench) {
  const { records = 100_000, folder, url } = bench;
  const file = await dataFile(bench, records);
  await withPeopleIndex(bench, file, async ({ index, pipelineWith }) => {
    const [state, copy] = ["ledger", "ledger-copy"].map((name) => join(folder, `${index}-${name}`));
    const pipeline = await pipelineWith({ engine: "elasticsearch", state, sinks: [{ write_back: true }] });
    const measured = async (name, ...flags) => {
      const before = await serverCounts(url, index);
      const { seconds, peakMb, summary } = await measureOnefold(["run", pipeline, ...flags]);
      const after = await serverCounts(url, index);
      const resolved = summary.ledger.resolved ?? summary.records;
      return {
        name,
        seconds,
        peakMb,
        resolved,
        searches: after.searches - before.searches,
        writes: after.writes - before.writes,
      };
    };
    const first = await measured("first run, embedded", "--engine", "embedded");
    const next = await measured("the run after its write-back");
    await call(url, "POST", `/${index}/_bulk?refresh=true`, changes(await readRecords(file).toArray()));
    await cp(state, copy, { recursive: true });
    const reference = await pipelineWith({ state: copy, entity_field: "due" });
    const stale = await staleDocuments(reference, folder);
    const incremental = await measured("after the changes");
    const left = await staleDocuments(reference, folder);
    const fullSearches = await searchesOfFullRun(file);
    printRows([first, next, incremental, await measured("idle")]);
    console.log(`A full run sends at least ${fullSearches} searches.`);
    printRatio("searches / a full run's", incremental.searches / fullSearches, { atMost: 0.02 });
    printRatio("documents written / those whose entity field differed", incremental.writes / stale, { atMost: 1 });
    printRatio("documents that differ from a full run's", left, { atMost: 0 });
  });
}

/** As the server counts them, so reading and paging count too. The index has one shard. */
async function serverCounts(url, index) {
  const { search, indexing } = (await call(url, "GET", `/${index}/_stats/search,indexing`))._all.primaries;
  return { searches: search.query_total, writes: indexing.index_total };
}

/** A third each of new records, edits and deletes, as a Bulk body. */
function changes(people) {
  const chance = new Chance(7);
  const count = Math.ceil(people.length * CHANGED_SHARE);
  const lines = Array.from({ length: count }, (_, at) => {
    const person = people[Math.floor((at * people.length) / count)];
    const { phone, street } = chance.pick(people);
    if (at % 3 === 0) return [{ index: { _id: `new-${at}` } }, { ...person, id: `new-${at}`, phone }];
    return at % 3 === 1
      ? [{ update: { _id: person.id } }, { doc: { phone, street } }]
      : [{ delete: { _id: person.id } }];
  });
  return lines
    .flat()
    .map((line) => `${JSON.stringify(line)}\n`)
    .join("");
}

/** How many documents have another entity field than a full run of the embedded engine gives them. */
async function staleDocuments(pipeline, folder) {
  const output = join(folder, "full.ndjson");
  await measureOnefold(["run", pipeline, "--full", "-o", output]);
  const isStale = ({ entity, due }) => entity?.id !== due.id || entity.size !== due.size;
  return (await readRecords(output).filter(isStale).toArray()).length;
}
