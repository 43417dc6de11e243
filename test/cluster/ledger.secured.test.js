import t from "tap";
import { call, clusterOptions, createIndex, readDocuments, uniqueIndex } from "../support/cluster.js";
import { couples, indexedPeople, MAPPINGS as mappings } from "../support/ledger/indexed-people.js";

const GRANTS = [
  ["reading all", ["read", "view_index_metadata", "index"], 21],
  ["reading only what has changed", ["read", "view_index_metadata", "index", "monitor", "maintenance"], 1],
];

for (const [how, privileges, read] of GRANTS) {
  t.test(`the documented privileges are enough for a ledger and write-back, ${how}`, async (t) => {
    const [index, ledger] = [await createIndex(t, { documents: couples(20), mappings }), uniqueIndex(t)];
    const indices = [
      { names: [index], privileges },
      { names: [ledger], privileges: ["create_index", "read", "write"] },
    ];
    const key = await call("POST", "/_security/api_key", {
      name: "test",
      expiration: "1h",
      role_descriptors: { test: { indices } },
    });
    const { url, ca } = clusterOptions();
    const runs = indexedPeople(t, index, {
      state: { index: ledger },
      elasticsearch: { url: new URL(url).origin, ca, api_key: key.encoded },
    });
    await runs.link();
    await runs.link();
    await call("PUT", `/${index}/_doc/new`, { email: "m0" });
    await call("POST", `/${index}/_refresh`);
    t.match(await runs.link(), { read, ledger: { resolved: 3 }, cluster: { documentsWritten: 3 } });
    t.equal((await readDocuments(index)).new.entity.size, 3);
  });
}
