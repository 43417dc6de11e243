import t from "tap";
import { ClusterStore } from "#dist/identity/ledger/cluster-store.js";
import { clusterOptions, connect, createIndex, readDocuments, uniqueIndex } from "../support/cluster.js";
import { PeopleRuns } from "../support/ledger/people-runs.js";
import { readJsonLines } from "../support/ledger/play-history.js";
import { testStore } from "../support/ledger/store-promises.js";

async function place(t) {
  const name = uniqueIndex(t, "ledger");
  const connection = await connect(t);
  const fixture = readJsonLines(new URL("../fixtures/ledger-1.ndjson", import.meta.url));
  const documents = Object.fromEntries(fixture.map(({ _id, _source }) => [_id, _source]));
  return {
    keys: { state: { index: name }, elasticsearch: clusterOptions() },
    store: async () => new ClusterStore(connection, name),
    loadFixture: () => createIndex(t, { name, documents, shards: 1, mappings: { dynamic: false } }),
    dump: () => readDocuments(name),
  };
}

testStore(t, place);

t.test("pages that were replaced, or that a dead run left, do not pile up", async (t) => {
  const { keys, dump } = await place(t);
  const documents = { "entities-0-orphan": { text: "" } };
  await createIndex(t, { name: keys.state.index, documents, shards: 1, mappings: { dynamic: false } });
  const runs = new PeopleRuns(t, keys);
  for (const email of ["a", "b"]) await runs.run({ 1: "a", 2: email });
  t.strictSame(
    Object.keys(await dump())
      .map((id) => id.split("-")[0])
      .sort(),
    ["entities", "head", "keys", "lock"],
  );
});
