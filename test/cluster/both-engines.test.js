import { readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { people } from "../../bench/data/people.js";
import { call, clusterOptions, flavour, readDocuments, uniqueIndex } from "../support/cluster.js";
import { jsonLines, onefold, ROOT } from "../support/onefold.js";
import { ndjson, pipelineFolder } from "../support/pipeline-folder.js";

const COUNT = Number(process.env.ONEFOLD_TEST_RECORDS ?? 400);
const benchmark = (name) => JSON.parse(readFileSync(join(ROOT, "bench/models/people", name), "utf8"));

/** The test servers of Elasticsearch have the standard analyzer and little else. */
function simplified(fields) {
  const plain = Object.entries(fields).filter(([name]) => !name.endsWith(".phonetic"));
  const properties = plain.map(([name, { matcher }]) => [name, { type: matcher === "exact" ? "keyword" : "text" }]);
  const settings = { number_of_shards: 3, number_of_replicas: 0 };
  return {
    fields: Object.fromEntries(plain),
    definition: { settings, mappings: { properties: Object.fromEntries(properties) } },
  };
}

t.test("both engines give the same IDs, and Bulk writes the documents that a file gets", async (t) => {
  const index = uniqueIndex(t, "people");
  const model = benchmark("people.model.json");
  const whole = { fields: model.indices.people.fields, definition: benchmark("people.index.json") };
  const { fields, definition } = flavour === "opensearch" ? whole : simplified(whole.fields);
  const { pipeline } = pipelineFolder(t, {
    "people.ndjson": ndjson([...people(COUNT, 7)]),
    "pipeline.yaml": {
      model: { ...model, indices: { [index]: { fields } } },
      indices: { [index]: { definition, source: { file: "people.ndjson", id: "id" } } },
      elasticsearch: clusterOptions(),
      sinks: [{ file: "-" }, { index: `${index}-linked` }],
    },
  });
  const embedded = await onefold(["run", pipeline, "--output", "-"]);
  const cluster = await onefold(["run", pipeline, "--engine", "elasticsearch"]);
  t.equal(cluster.status, 0, cluster.stderr);
  t.equal(cluster.stdout, embedded.stdout);

  const linked = jsonLines(embedded.stdout);
  const entities = new Set(linked.map(({ entity }) => entity.id));
  t.ok(entities.size > COUNT * 0.3 && entities.size < COUNT * 0.6, `${entities.size} entities`);
  t.strictSame(await readDocuments(`${index}-linked`), Object.fromEntries(linked.map((record) => [record.id, record])));
  const { _shards } = await call("GET", `/${index}/_count`);
  t.equal(_shards.total, definition.settings.number_of_shards);
});
