import { Readable } from "node:stream";
import { pipeline as pipe } from "node:stream/promises";
import { Client } from "@elastic/elasticsearch";
import { read, run, write } from "onefold";
import t from "tap";
import { clusterOptions, uniqueIndex } from "../support/cluster.js";
import { emailModel } from "../support/pipeline-folder.js";

t.test("the caller's own client writes, links and reads an index, and stays open", async (t) => {
  const index = uniqueIndex(t);
  const client = new Client({ node: clusterOptions().url });
  t.teardown(() => client.close());
  const letters = [];
  const people = [{ key: "a", email: "x", big: 2n ** 60n + 1n }, { key: "b", email: "x" }, { email: "y" }];
  await pipe(Readable.from(people), write({ index, id: "key" }, { client, onDeadLetter: (it) => letters.push(it) }));
  t.match(letters, [{ code: "missing-id", place: { line: 3 } }]);

  const model = emailModel({ indices: { [index]: emailModel().indices.people } });
  const pipeline = {
    model,
    indices: { [index]: { source: { index } } },
    engine: "elasticsearch",
    sinks: [{ write_back: true }],
  };
  t.match(await run(pipeline, { client }), { records: 2, entities: 1 });

  const [document, ...others] = await read(
    { index, id: "was", query: { ids: { values: ["a"] } } },
    { client },
  ).toArray();
  t.strictSame([document.was, document.big, document.entity.size, others], ["a", 2n ** 60n + 1n, 2, []]);
});
