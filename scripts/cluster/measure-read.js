// Times the index source against a bare scroll of the same index: ONEFOLD_TEST_URL=... node scripts/cluster/measure-read.js
import { indexSource } from "#dist/sources/index/index-source.js";
import { connect, createIndex } from "../../test/support/cluster.js";
import { numbered } from "../../test/support/cluster-streams.js";

const COUNT = 50_000;
const ROUNDS = 5;
const teardowns = [];
const scope = { teardown: (step) => teardowns.unshift(step) };
const person = (n) => ({ id: n, name: `Kim Roe ${n}`, email: `kim${n}@example.com`, street: `${n % 900} Elm Road` });

try {
  const index = await createIndex(scope, { documents: numbered(COUNT, person), mappings: { dynamic: false } });
  const connection = await connect(scope);
  const ratios = [];
  for (let round = 0; round < ROUNDS; round++) {
    const bare = await timed(bareScroll(connection, index));
    ratios.push((await timed(indexSource(connection, { index }))) / bare);
  }
  console.log(`index source / bare scroll, sorted: ${ratios.sort((a, b) => a - b).map((ratio) => ratio.toFixed(2))}`);
} finally {
  for (const step of teardowns) await step();
}

async function timed(pages) {
  const started = performance.now();
  let read = 0;
  for await (const page of pages) read += page.length;
  if (read !== COUNT) throw new Error(`read ${read} of ${COUNT} documents`);
  return performance.now() - started;
}

async function* bareScroll(connection, index) {
  const post = async (path, body, query) =>
    (await connection.request({ method: "POST", path, query, body, parse: JSON.parse })).body;
  let page = await post(
    `/${index}/_search`,
    { size: 5_000, sort: ["_doc"], seq_no_primary_term: true },
    { scroll: "1m" },
  );
  while (page.hits.hits.length > 0) {
    yield page.hits.hits;
    page = await post("/_search/scroll", { scroll: "1m", scroll_id: page._scroll_id });
  }
}
