import t from "tap";
import { call, readDocuments, uniqueIndex } from "../support/cluster.js";
import { indexedPeople, MAPPINGS as mappings } from "../support/ledger/indexed-people.js";

t.test("write-back reaches every backing index of a data stream, and a rollover is an ordinary change", async (t) => {
  const stream = uniqueIndex(t, "stream");
  await call("PUT", `/_index_template/${stream}`, {
    index_patterns: [stream],
    data_stream: {},
    template: { mappings },
  });
  const add = (id) => call("PUT", `/${stream}/_create/${id}`, { "@timestamp": "2024-01-01", email: "a" });
  const runs = indexedPeople(t, stream);
  try {
    await add("old");
    await runs.link();
    await call("POST", `/${stream}/_rollover`);
    await add("new");
    t.match(await runs.link(), { ledger: { full: null, records: { added: 1 } } });
    const { old, new: added } = await readDocuments(stream);
    t.match([old.entity, added.entity], Array(2).fill({ id: old.entity.id, size: 2 }));
  } finally {
    await call("DELETE", `/_data_stream/${stream}`);
    await call("DELETE", `/_index_template/${stream}`);
  }
});
