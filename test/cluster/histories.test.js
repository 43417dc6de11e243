import assert from "node:assert/strict";
import t from "tap";
import { clusterOptions, flavour, readDocuments, uniqueIndex } from "../support/cluster.js";
import { indexSources } from "../support/ledger/index-sources.js";
import { historySeeds, playHistory, totalsOf } from "../support/ledger/play-history.js";
import { labelled } from "../support/ledger/random-history.js";

const elasticsearch = clusterOptions();
const STEPS = Number(process.env.ONEFOLD_STEPS ?? (flavour === "opensearch" ? 7 : 3));

const SETUPS = {
  async "indices searched in place, written back"(t, names) {
    const check = async (ids, _summary, history) => {
      for (const name of names)
        assert.deepEqual(
          await readDocuments(name),
          labelled(history, ids, (index, id) => index === name && id),
        );
    };
    const engine = "elasticsearch";
    return {
      sources: await indexSources(t, names),
      keys: { engine, sinks: [{ write_back: true }] },
      twin: { engine },
      check,
    };
  },
  async "files loaded into the cluster"(t, names) {
    const [linked, golden] = [uniqueIndex(t), uniqueIndex(t)];
    const check = async (ids, _summary, history) => {
      assert.deepEqual(
        await readDocuments(linked),
        labelled(history, ids, (index, id) => `${index}/${id}`),
      );
      const members = Object.entries(await readDocuments(golden)).flatMap(([id, { entity }]) =>
        entity.records.map((key) => [key, id]),
      );
      assert.deepEqual(new Map(members), ids);
      assert.deepEqual(await readDocuments(names[0]), Object.fromEntries(history.documents.get(names[0])));
    };
    return { keys: { engine: "elasticsearch", sinks: [{ index: linked }, { index: golden, golden: true }] }, check };
  },
  "the embedded engine": async () => ({ keys: {} }),
};

const CASES = [
  ["indices searched in place, written back", "cluster"],
  ["files loaded into the cluster", "folder"],
  ["the embedded engine", "cluster"],
  ...(process.env.ONEFOLD_HISTORIES
    ? [
        ["indices searched in place, written back", "folder"],
        ["files loaded into the cluster", "cluster"],
      ]
    : []),
];

for (const [setup, store] of CASES) {
  t.test(`incremental equals full, and every promise of an ID holds: ${setup}, the ledger in a ${store}`, async (t) => {
    const summaries = [];
    for (const seed of historySeeds(1)) {
      await t.test(`seed ${seed}`, async (t) => {
        const names = [uniqueIndex(t), uniqueIndex(t)].sort();
        const { keys, ...rest } = await SETUPS[setup](t, names);
        const state = store === "cluster" && { state: { index: uniqueIndex(t) } };
        summaries.push(
          await playHistory(t, { seed, steps: STEPS, names, ...rest, keys: { elasticsearch, ...state, ...keys } }),
        );
      });
    }
    const totals = totalsOf(summaries);
    t.comment(JSON.stringify(totals));
    t.equal(totals.incremental > 0, setup !== "the embedded engine", "some runs resolved only a part");
  });
}
