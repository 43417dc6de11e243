import t from "tap";
import { parseJson, stringifyJson } from "#dist/base/json.js";
import { bindMatcher } from "#dist/model/field-matcher.js";
import { parseModel } from "#dist/model/parse-model.js";
import { hitJson } from "#dist/resolution/hit-json.js";
import { parseRequest } from "#dist/resolution/input.js";
import { JobPlan } from "#dist/resolution/job-plan.js";
import { Resolution } from "#dist/resolution/resolution.js";
import { numberText } from "#dist/resolution/values.js";
import { embeddedEngine } from "../support/link-world.js";
import { comparableHits, pluginWorlds } from "../support/plugin-worlds.js";

async function resolve(engine, modelJson, body, settings = {}) {
  const model = parseModel(modelJson, { runnable: true });
  const request = parseRequest(body, model);
  const plan = new JobPlan(model, { ...settings, scope: request.scope, params: request.params });
  return { plan, ...(await new Resolution(plan, engine).resolve(request, { confirmTruncation: true })) };
}

for (const world of pluginWorlds) {
  t.test(`jobs in the world "${world.name}" have the plugin's hits, explanations and scores`, async (t) => {
    const engine = await embeddedEngine(world);
    const replaced = world.exchanges.findIndex(({ path }, at) => at > 0 && path.includes("/models/"));
    for (const { path, body, response } of world.exchanges.slice(1, replaced)) {
      if (path.includes("_bulk") || !response.hits) continue;
      const query = new URL(path, "http://localhost").searchParams;
      const flag = (name, fallback) => (query.has(name) ? query.get(name) !== "false" : fallback);
      const parts = {
        attributes: flag("_attributes", true),
        source: flag("_source", true),
        explanation: flag("_explanation"),
        score: flag("_score"),
      };
      const settings = {
        pluginQuirks: world.plugin_quirks,
        explain: parts.explanation || parts.score,
        maxHops: Number(query.get("max_hops") ?? 100),
      };
      const { hits, plan } = await resolve(engine, body.model ?? world.model, body, settings);
      t.strictSame(
        comparableHits(hits.map((hit) => hitJson(hit, plan, parts))),
        comparableHits(response.hits.hits),
        path,
      );
    }
  });
}

/** A world of one index, whose field `x_field` holds the attribute `x`. */
function tiny(resolvers, documents, attributes = {}, mappings = {}) {
  const names = [...new Set(Object.values(resolvers).flatMap((resolver) => resolver.attributes))];
  const each = (entry) => Object.fromEntries(names.map(entry));
  const model = {
    attributes: each((name) => [name, attributes[name] ?? {}]),
    resolvers,
    matchers: { exact: { clause: { term: { "{{ field }}": "{{ value }}" } } } },
    indices: { docs: { fields: each((name) => [`${name}_field`, { attribute: name, matcher: "exact" }]) } },
  };
  const definition = {
    mappings: { properties: each((name) => [`${name}_field`, mappings[name] ?? { type: "keyword" }]) },
  };
  const engine = embeddedEngine({
    indices: { docs: { definition, documents: documents.map((it, id) => ({ id, ...it })) } },
  });
  return async (values, settings) => {
    const { hits, end } = await resolve(await engine, model, { attributes: values }, settings);
    return { ids: hits.map(({ hit }) => Number(hit.id)).sort(), end };
  };
}

t.test("every resolver finds documents, unless a heavier one disagrees", async (t) => {
  const resolve = tiny({ ssn: { attributes: ["ssn"], weight: 1 }, name: { attributes: ["name"] } }, [
    { ssn_field: "1" },
    { name_field: "kim" },
    { name_field: "kim", ssn_field: "2" },
    { name_field: "kim", ssn_field: " " },
    { name_field: "kim", ssn_field: "N/A" },
  ]);
  const input = { ssn: ["1"], name: ["kim"] };
  t.strictSame((await resolve(input, { ignoreValues: { ssn: ["n/a"] } })).ids, [0, 1, 3, 4]);
  t.strictSame(
    (await resolve(input, { pluginQuirks: true })).ids,
    [1, 2, 3, 4],
    "the plugin misses one and vetoes none",
  );
});

t.test("a longer resolver does not switch off a shorter one", async (t) => {
  const resolve = tiny({ short: { attributes: ["mail"] }, long: { attributes: ["mail", "name"] } }, [
    { mail_field: "m" },
  ]);
  t.strictSame((await resolve({ mail: ["m"], name: ["kim"] })).ids, [0]);
  t.strictSame((await resolve({ mail: ["m"], name: ["kim"] }, { pluginQuirks: true })).ids, []);
});

t.test("a blank or null value is no value, and any other is data", async (t) => {
  const odd = 'a"$1\\\n{{ field }}';
  const resolve = tiny({ both: { attributes: ["a", "b"] } }, [
    { a_field: "x", b_field: "" },
    { a_field: "x", b_field: "null" },
    { a_field: "x", b_field: odd },
  ]);
  t.strictSame((await resolve({ a: ["x"], b: ["", " ", null] })).ids, []);
  t.strictSame((await resolve({ a: ["x"], b: [odd] })).ids, [2]);
});

t.test("a result says when a limit cut it, and only then", async (t) => {
  const chain = [{ a_field: ["1", "2"] }, { a_field: ["2", "3"] }, { a_field: "1" }];
  const resolve = tiny({ a: { attributes: ["a"] } }, chain);
  t.strictSame(await resolve({ a: ["1"] }, { maxHops: 0 }), { ids: [0, 2], end: "truncated" });
  t.strictSame(await resolve({ a: ["1"] }, { maxHops: 1 }), { ids: [0, 1, 2], end: "complete" });
  t.strictSame(await tiny({ a: { attributes: ["a"] } }, [chain[2], chain[2]])({ a: ["1"] }, { maxDocsPerQuery: 1 }), {
    ids: [0],
    end: "truncated",
  });
});

t.test("values of another JSON type are coerced, and every date of a list is followed", async (t) => {
  const resolve = tiny(
    { n: { attributes: ["n"] }, day: { attributes: ["day"] } },
    [
      { n_field: ["5", "06"], day_field: ["2001-01-01", "2002-02-02"] },
      { n_field: 6 },
      { day_field: "2002-02-02" },
      { n_field: 7 },
    ],
    { n: { type: "number" }, day: { type: "date", params: { format: "yyyy-MM-dd" } } },
    { n: { type: "long" }, day: { type: "date" } },
  );
  t.strictSame((await resolve({ n: [5] })).ids, [0, 1, 2]);
});

t.test("numbers have zentity's text", async (t) => {
  const texts = ["1.50", "1e2", "0.0001", "12500000.0", "9007199254740993", "-0.0", "x"].map(numberText);
  t.strictSame(texts, ["1.5", "100.0", "1.0E-4", "1.25E7", "9007199254740993", "-0.0", undefined]);
  const json = '{"a":[1.50,1e2,9007199254740993,"1.50"],"__proto__":-0}';
  t.equal(stringifyJson(parseJson(json)), json, "and keep their spelling in documents");
});

t.test("a matcher takes a value as data in every kind of query", async (t) => {
  const fill = (clause, value, params = {}) =>
    bindMatcher(
      { name: "m", clause, params: new Map(Object.entries(params)) },
      { field: "f", params: new Map(), keepFuzzyCut: false },
    ).clause(value);
  t.strictSame(fill({ wildcard: { "{{ field }}": "{{ value }}*" } }, "a*?"), { wildcard: { f: "a\\*\\?*" } });
  t.strictSame(fill({ regexp: { "{{ field }}": { value: "{{{ value }}}.*" } } }, "a.b"), {
    regexp: { f: { value: "a\\.b.*" } },
  });
  t.match(fill({ query_string: { query: "{{ field }}:({{ value }})" } }, "a OR b:*"), {
    query_string: { query: "f:(a \\OR b\\:\\*)" },
  });
  t.strictSame(fill({ match: { wildcard: "{{ params.p }} {{ other }}" } }, "a*", { p: "<{{ value }}>" }), {
    match: { wildcard: "<a*> {{ other }}" },
  });
  t.throws(() => fill({ script: { script: { source: "x == '{{ value }}'" } } }, "a"), { code: "value-in-script" });
  t.throws(() => fill({ term: { f: "{{ params.absent }}" } }, "a"), { code: "missing-param" });
  t.strictSame(
    fill({ fuzzy: { f: "{{ value }}" } }, "a"),
    { fuzzy: { f: { value: "a", rewrite: "constant_score" } } },
    "with every fuzzy variant",
  );
  t.strictSame(
    fill({ fuzzy: { f: { value: "a", max_expansions: 2 } } }, ""),
    { fuzzy: { f: { value: "a", max_expansions: 2 } } },
    "unless it sets a cut",
  );
});
