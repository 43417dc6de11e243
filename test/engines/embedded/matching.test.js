import { readFileSync } from "node:fs";
import t from "tap";
import { NAMED_FORMATS } from "#dist/base/dates/named-formats.js";
import { parseJson } from "#dist/base/json.js";
import { FIELD_TYPES } from "#dist/engines/embedded/mapping/field-types.js";
import { QUERY_TYPES } from "#dist/engines/embedded/queries/types/registry.js";
import { SearchError } from "#dist/engines/engine.js";
import { readRecording } from "../../support/analysis/recording.js";
import { all, any, not, pooled } from "../../support/formulas.js";
import { ACCEPTED, differences, FAILED, listed, ourAnswers } from "../../support/matching/answers.js";
import { BruteForceIndex } from "../../support/matching/brute-force.js";
import { dateDifferences } from "../../support/matching/date-cases.js";
import { asMatcher, openEngineIndex, openPooledIndex } from "../../support/matching/engine-index.js";

// Written by test/cluster/matching.opensearch.test.js.
const { cases, knownDifferences, dates } = readRecording(new URL("../../fixtures/matching.json.br", import.meta.url));

async function loaded(open, { definition, documents, answers }) {
  const index = await open(definition);
  for (const [id, json] of documents.entries()) {
    if (answers.documents[id] === ACCEPTED) index.add(String(id), parseJson(json));
  }
  return index;
}

/** The queries that found something, each as a matcher with its value and the server's hits. */
function fruitfulQueries({ queries, answers }) {
  return queries.flatMap((json, at) => {
    const answer = answers.queries[at];
    if (answer === FAILED || answer === "" || knownDifferences.includes(json)) return [];
    return { json, ...asMatcher(parseJson(json)), hits: new Set(answer.split(",")) };
  });
}

async function orFailed(search) {
  try {
    return listed(await search());
  } catch (error) {
    if (error instanceof SearchError) return FAILED;
    throw error;
  }
}

for (const [way, open] of [
  ["tried on each document in turn", BruteForceIndex.open],
  ["searched by the engine", openEngineIndex],
  ["searched by the engine with their text from the pool", openPooledIndex],
]) {
  t.test(`recorded queries, ${way}, get the answers that OpenSearch gave`, async (t) => {
    const found = [];
    for (const testCase of cases) found.push(...differences(testCase, await ourAnswers(open, testCase)));
    t.strictSame(
      found.filter(({ json }) => !knownDifferences.includes(json)),
      [],
    );
  });
}

t.test("a formula over several matchers finds what follows from OpenSearch's answer to each", async (t) => {
  const shapes = [
    [(a, b) => all(a, b), (a, b) => a && b],
    [(a, b, c) => any(all(a, b), all(a, c), all(b, c)), (a, b, c) => a + b + c >= 2],
    [(a, b, c) => all(any(a, b), not(c)), (a, b, c) => (a || b) && !c],
    [(a, b, c) => any(all(a, b, c), all(c, not(a))), (a, b, c) => c && (b || !a)],
  ];
  const found = [];
  let withHits = 0;
  for (const testCase of cases) {
    const index = await loaded(openEngineIndex, testCase);
    const ids = Object.keys(testCase.documents);
    const queries = fruitfulQueries(testCase);
    for (let at = 0; at + 3 <= queries.length; at++) {
      const parts = queries.slice(at, at + 3);
      const [formulaOf, holds] = shapes[at % shapes.length];
      const formula = formulaOf(...parts.map(({ matcher }, place) => pooled(`a${place}`, matcher)));
      const pool = Object.fromEntries(parts.map(({ value }, place) => [`a${place}`, [value]]));
      const expected = listed(ids.filter((id) => holds(...parts.map(({ hits }) => hits.has(id)))));
      const ours = listed(await index.find(formula, pool));
      if (ours !== expected)
        found.push({ shape: String(formulaOf), queries: parts.map(({ json }) => json), ours, expected });
      if (expected !== "") withHits++;
    }
  }
  t.strictSame(found, []);
  t.ok(withHits > cases.length * 10, `${withHits} formulas have hits`);
});

t.test("several matchers and pooled values find what each pair of them finds, job after job", async (t) => {
  const found = [];
  for (const testCase of cases) {
    const [index, plain] = [await loaded(openEngineIndex, testCase), await loaded(BruteForceIndex.open, testCase)];
    const queries = fruitfulQueries(testCase).filter(({ matcher }) => matcher.field !== "");
    for (let at = 0; at + 4 <= queries.length; at += 2) {
      const matchers = queries.slice(at, at + 2).map(({ matcher }) => matcher);
      const formula = pooled("any", ...matchers);
      for (const from of [at, at + 1]) {
        const values = queries.slice(from, from + 3).map(({ value }) => value);
        const clauses = matchers.flatMap((matcher) => values.map(matcher.clause));
        const expected = await orFailed(() => plain.search({ bool: { should: clauses } }));
        const ours = await orFailed(() => index.find(formula, { any: values }));
        if (ours !== expected) found.push({ clauses, ours, expected });
      }
    }
  }
  t.strictSame(found, []);
});

t.test("each date format reads the recorded texts as OpenSearch did", async (t) => {
  t.strictSame(dateDifferences(dates), dates.knownDifferences);
});

t.test("the manual lists exactly the queries, field types and date formats that exist", async (t) => {
  const manual = readFileSync(new URL("../../../docs/matching.md", import.meta.url), "utf8");
  const namesIn = (text) => text.match(/(?<=`)\w+(?=`)/g).sort();
  const firstColumn = (heading) =>
    manual
      .split(`| ${heading} | Options |`)[1]
      .split("\n\n")[0]
      .match(/^\|[^|]+/gm)
      .join();
  t.strictSame(namesIn(firstColumn("Queries")), [...QUERY_TYPES.keys()].sort());
  t.strictSame(namesIn(firstColumn("Types")), [...FIELD_TYPES.keys(), "object", "nested", "alias"].sort());
  t.strictSame(namesIn(manual.match(/^\| Names .*/m)[0]), NAMED_FORMATS.toSorted());
});

t.test("the recording tries every one of them, and excuses few", async (t) => {
  const asked = JSON.stringify([cases.map(({ definition }) => definition), dates.formats]);
  const queries = cases.flatMap((testCase) => testCase.queries);
  const isUntried = (name) => !asked.includes(`"${name}"`) && !queries.some((json) => json.includes(`{"${name}":`));
  t.strictSame([...QUERY_TYPES.keys(), ...FIELD_TYPES.keys(), ...NAMED_FORMATS].filter(isUntried), []);
  t.ok(knownDifferences.length < queries.length / 200);
});
