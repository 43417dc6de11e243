import assert from "node:assert/strict";
import t from "tap";
import { EmbeddedEngine } from "#dist/engines/embedded/embedded-engine.js";
import { Sieve } from "#dist/engines/embedded/search/sieve.js";
import { TextPool } from "#dist/engines/embedded/search/text-pool.js";
import { IndexBuilder } from "#dist/engines/embedded/store/index-builder.js";
import { Chance } from "../../../bench/data/chance.js";

const DOCUMENTS = 3000;
const FIELDS = ["name", "street", "code"];
const MATCHERS = [
  { operator: "and" },
  { operator: "and", fuzziness: 1 },
  { minimum_should_match: "70%", fuzziness: "AUTO" },
  { operator: "or" },
];

t.test("sieved postings give the documents that testing each one gives", async (t) => {
  const copies = t.capture(Sieve.prototype, "beside", Sieve.prototype.beside);
  let hits = 0;
  for (let seed = 1; seed <= 4; seed++) {
    const chance = new Chance(seed);
    const words = chance.words(250, 2, 2);
    const text = (most) => Array.from({ length: 1 + chance.below(most) }, () => chance.common(words, 2)).join(" ");
    const documents = Array.from({ length: DOCUMENTS }, () => ({
      name: chance.happens(0.1) ? [text(1), text(2)] : text(1),
      street: chance.happens(0.1) ? null : text(4),
      code: text(1),
    }));
    const builder = await IndexBuilder.open("it", {});
    for (const [id, document] of documents.entries()) builder.add(String(id), document);
    const engine = new EmbeddedEngine([builder.finish()]);
    const pooled = FIELDS.map((field) => {
      const options = chance.pick(MATCHERS);
      const inWords = { field, clause: (query) => ({ match: { [field]: { query, ...options } } }) };
      const byPrefix = { field, clause: (value) => ({ prefix: { [`${field}.keyword`]: value } }) };
      return { kind: "pooled", attribute: field, matchers: chance.happens(0.4) ? [inWords, byPrefix] : [inWords] };
    });
    const formula = { kind: "any", of: pooled.map((leaf, at) => ({ kind: "all", of: [leaf, pooled[(at + 1) % 3]] })) };
    await engine.prepare("it", formula);
    const pool = new TextPool();
    const scanner = engine.scanner("it", pool);
    for (let job = 0; job < 120; job++) {
      const own = [chance.pick(documents), chance.pick(documents)];
      pool.begin(new Map(FIELDS.map((field) => [field, own.flatMap((document) => document[field] ?? [])])));
      const found = new Set();
      scanner.scan(formula, { wants: (document) => !found.has(document), visit: (document) => !!found.add(document) });
      const expected = [...documents.keys()].filter((document) => scanner.meets(formula, document));
      assert.deepEqual(
        [...found].sort((a, b) => a - b),
        expected,
        `seed ${seed}, job ${job}`,
      );
      hits += expected.length;
    }
  }
  const walks = copies();
  t.ok(hits > 1000, `${hits} hits`);
  const besides = walks.filter(({ returned }) => returned).length;
  t.ok(besides > 50, `${besides} of ${walks.length} walks read sketches beside postings`);
  t.ok(
    walks.some(({ returned }) => !returned),
    "and by document",
  );
});
