import t from "tap";
import { ClusterEngine } from "#dist/engines/elasticsearch/cluster-engine.js";
import { indexSource } from "#dist/sources/index/index-source.js";
import { connect, createIndex, readDocuments } from "../support/cluster.js";
import { numbered, readRecords, sortedIds, writeRecords } from "../support/cluster-streams.js";
import { faultNames, startFaultyProxy } from "../support/faulty-proxy.js";
import { all, match, matcher, searchOf } from "../support/formulas.js";

const ROUNDS = Number(process.env.ONEFOLD_FAULT_ROUNDS ?? 2);
const FIRST_SEED = Number(process.env.ONEFOLD_FUZZ_SEED ?? 1);
const IMPATIENT = { request_timeout_ms: 3_000 };
const mappings = { properties: { n: { type: "long" } } };
const documents = numbered(400);
const ids = Object.keys(documents).sort();
// The small window makes many pages of few documents.
const index = await createIndex(t, { documents, mappings, settings: { max_result_window: 130 } });
const byNumber = (n) => searchOf(index, match(matcher("term", "n"), String(n)));
const except = (...names) => faultNames.filter((name) => !names.includes(name));

async function throughProxy(t, settings, options) {
  const proxy = await startFaultyProxy(t, settings);
  return { proxy, connection: await connect(t, { ...proxy.options, request_timeout_ms: 60_000, ...options }) };
}

/** Each fault gets a proxy of its own, and they run side by side, since a stall takes a while. */
function underEach(t, faults, settings, plan, check) {
  return Promise.all(
    faults.map(async (fault) => {
      const options = { bulk_size_bytes: 8_000, ...(fault.endsWith("stall") && IMPATIENT) };
      const { proxy, connection } = await throughProxy(t, settings, options);
      proxy.plan(fault, plan);
      await check(connection, fault);
      t.equal(proxy.injected.get(fault), 1, `${fault} struck`);
    }),
  );
}

async function findsEach(t, connection, label) {
  const engine = new ClusterEngine(connection);
  const some = ids.slice(0, 20);
  const results = await Promise.all(some.map((id) => engine.search(byNumber(id))));
  t.strictSame(
    results.map(({ hits }) => sortedIds(hits).join()),
    some,
    label,
  );
}

async function readsEach(t, connection, label) {
  t.strictSame(sortedIds(await readRecords(connection, { index })), ids, label);
}

/** Writes three versions of each document and one bad record, under IDs that start with `label`. */
async function writesEach(t, connection, target, label) {
  const versions = [1, 2, 3].flatMap((n) => ids.slice(0, 40).map((id) => [`${label}/${id}`, { n }]));
  const letters = await writeRecords(connection, target, [[`${label}/bad`, { n: "six" }], ...versions]);
  t.strictSame(
    letters.map(({ place }) => place.id),
    [`${label}/bad`],
    label,
  );
  const written = Object.entries(await readDocuments(target)).filter(([id]) => id.startsWith(`${label}/`));
  t.strictSame(Object.fromEntries(written), Object.fromEntries(versions), label);
}

t.test("no fault turns a search into 'no match'", (t) =>
  underEach(t, except("failed-items", "expired"), {}, { path: /_msearch/ }, (...given) => findsEach(t, ...given)),
);

t.test("no fault in the middle of a point in time loses or repeats a record", (t) => {
  const faults = except("failed-items", "failed-searches");
  return underEach(t, faults, {}, { path: /^\/_search$/, skip: 2 }, (...given) => readsEach(t, ...given));
});

t.test("no fault in the middle of a scroll loses or repeats a record", (t) => {
  const faults = except("failed-items", "failed-searches");
  const settings = { refuse: /_pit|point_in_time/ };
  return underEach(t, faults, settings, { path: /scroll/, skip: 1 }, (...given) => readsEach(t, ...given));
});

t.test("no fault loses a write, reorders two, or repeats a dead letter", async (t) => {
  const target = await createIndex(t, { mappings });
  const faults = except("failed-shards", "timed-out", "failed-searches", "expired");
  await underEach(t, faults, {}, { path: /_bulk/ }, (connection, fault) => writesEach(t, connection, target, fault));
});

t.test(
  "requests shrink to what a proxy takes, and only a record that is too large alone is a dead letter",
  async (t) => {
    const { proxy, connection } = await throughProxy(t, { maxBodyBytes: 3_000 });
    const target = await createIndex(t);
    const letters = await writeRecords(connection, target, [
      ["huge", { text: "x".repeat(4_000) }],
      ...Object.entries(documents),
    ]);
    t.match(letters, [{ place: { id: "huge" }, reason: /larger than a request may be/ }]);
    t.equal(letters.length, 1);
    t.strictSame(await readDocuments(target), documents);
    proxy.maxBodyBytes = 1_000;
    await findsEach(t, connection);
  },
);

t.test("a fault that stays is an error after a bounded number of tries", async (t) => {
  const { proxy, connection } = await throughProxy(t, {}, { max_retries: 2 });
  const engine = new ClusterEngine(connection);
  Object.assign(proxy, { rate: 1, faults: ["failed-shards"] });
  await t.rejects(engine.search(byNumber(1)), { code: "search-failed", message: /1 of 3 shards; gave up after 2/ });
  await t.rejects(readRecords(connection, { index }), { code: "partial-result" });
  proxy.faults = ["timed-out"];
  await t.rejects(engine.search(byNumber(1)), { code: "search-failed", message: /timed out/ });
  proxy.faults = ["failed-items"];
  await t.rejects(writeRecords(connection, index, [["1", { n: 1 }]]), { code: "cluster-unavailable" });
  proxy.close();
  await t.rejects(engine.search(byNumber(1)), { code: "cluster-unreachable" });
});

t.test("a document that changes while a lost snapshot is replaced still comes once", async (t) => {
  const changing = await createIndex(t, { documents, settings: { max_result_window: 50 } });
  const { proxy, connection } = await throughProxy(t);
  const records = [];
  for await (const page of indexSource(connection, { index: changing })) {
    if (records.length === 0) {
      await writeRecords(
        connection,
        changing,
        ids.toReversed().map((id) => [id, { n: -1 }]),
      );
      await proxy.expireContexts();
    }
    records.push(...page);
  }
  t.strictSame(sortedIds(records), ids);
  t.ok(records.some(({ document }) => document.n === -1));
});

t.test("random faults lose and double nothing", async (t) => {
  const target = await createIndex(t, { mappings });
  for (let seed = FIRST_SEED; seed < FIRST_SEED + ROUNDS; seed++) {
    const { proxy, connection } = await throughProxy(
      t,
      { seed, maxBodyBytes: 2_500 },
      { bulk_size_bytes: 4_000, ...IMPATIENT },
    );
    proxy.rate = 0.2;
    const label = `seed ${seed}`;
    const everything = new ClusterEngine(connection).search(searchOf(index, all()));
    await Promise.all([
      findsEach(t, connection, label),
      readsEach(t, connection, label),
      writesEach(t, connection, target, label),
      everything.then(({ hits }) => t.strictSame(sortedIds(hits), ids, label)),
    ]);
    t.ok(connection.counters.retries > 0, label);
  }
});
