import { call, withPeopleIndex } from "../support/cluster.js";
import { measureOnefold } from "../support/measure.js";
import { dataFile } from "../support/records.js";
import { printRatio, printRows } from "../support/report.js";

export const description = "From an index through the embedded engine and back, beside a bare read and bulk update";
export const needsCluster = true;

const PAGE_SIZE = 5000;
const TO_WARM_UP = 20_000;

export async function run(bench) {
  const { records = 100_000, url } = bench;
  const ours = async ({ index, pipelineWith }) => {
    const { seconds, peakMb } = await measureOnefold(["run", await pipelineWith({ sinks: [{ write_back: true }] })]);
    return { name: "onefold", seconds, peakMb, written: await labelled(url, index) };
  };
  const bare = async ({ index }) => ({
    name: "bare",
    seconds: await readAndUpdate(url, index),
    written: await labelled(url, index),
  });
  // Each gets an index of its own, and a server that has done its kind of work before.
  const rows = [];
  for (const count of [Math.min(records, TO_WARM_UP), records]) {
    const file = await dataFile(bench, count);
    rows.splice(0, 2, await withPeopleIndex(bench, file, ours), await withPeopleIndex(bench, file, bare));
  }
  printRows(rows);
  printRatio("time / the bare way's", rows[0].seconds / rows[1].seconds, { atMost: 1.5 });
}

async function readAndUpdate(url, index) {
  const began = performance.now();
  const update = ({ _id }) => `${JSON.stringify({ update: { _id } })}\n{"doc":{"entity":{"id":"e_${_id}","size":1}}}\n`;
  let page = await call(url, "POST", `/${index}/_search?scroll=1m`, { size: PAGE_SIZE, sort: ["_doc"] });
  while (page.hits.hits.length > 0) {
    await call(url, "POST", `/${index}/_bulk`, page.hits.hits.map(update).join(""));
    page = await call(url, "POST", "/_search/scroll", { scroll: "1m", scroll_id: page._scroll_id });
  }
  await call(url, "DELETE", "/_search/scroll", { scroll_id: [page._scroll_id] });
  await call(url, "POST", `/${index}/_refresh`);
  return (performance.now() - began) / 1000;
}

/** The writes since the index was loaded. */
async function labelled(url, index) {
  const { docs, indexing } = (await call(url, "GET", `/${index}/_stats/docs,indexing`))._all.primaries;
  return indexing.index_total - docs.count;
}
