// ONEFOLD_TEST_SEED and ONEFOLD_TEST_CASES choose the queries. ONEFOLD_TEST_RECORD names a file to write the server's
// answers to, for `npm test`.
import t from "tap";
import { writeRecording } from "../support/analysis/recording.js";
import { call, clusterOptions, createIndex, uniqueIndex } from "../support/cluster.js";
import { differences, FAILED, ourAnswers, serverAnswers } from "../support/matching/answers.js";
import { dateDifferences, FORMATS, generateDates } from "../support/matching/date-cases.js";
import { openEngineIndex, openPooledIndex } from "../support/matching/engine-index.js";
import { generateCases } from "../support/matching/generate-cases.js";

const { ONEFOLD_TEST_SEED = 1, ONEFOLD_TEST_CASES = 1000, ONEFOLD_TEST_RECORD } = process.env;
const REQUIRED_AGREEMENT = 0.995;
const DIFFERENCES_SHOWN = 20;
const recording = {};

t.setTimeout(0);

function assertAgreement(t, what, total, found) {
  for (const difference of found.slice(0, DIFFERENCES_SHOWN)) t.comment(JSON.stringify(difference));
  const agreed = total - found.length;
  t.ok(total > 0 && agreed >= total * REQUIRED_AGREEMENT, `${agreed} of ${total} ${what} agree`, { diagnostic: false });
}

t.test("generated documents and queries are taken and answered as OpenSearch does", { timeout: 0 }, async (t) => {
  const cases = generateCases(Number(ONEFOLD_TEST_SEED), Number(ONEFOLD_TEST_CASES));
  const index = uniqueIndex(t, "matching");
  const found = [];
  for (const testCase of cases) {
    testCase.answers = await serverAnswers(clusterOptions().url, index, testCase);
    const direct = differences(testCase, await ourAnswers(openEngineIndex, testCase));
    const fromPool = differences(testCase, await ourAnswers(openPooledIndex, testCase));
    found.push(...direct, ...fromPool.filter(({ json }) => !direct.some((known) => known.json === json)));
  }
  Object.assign(recording, { cases, knownDifferences: found.map(({ json }) => json) });
  for (const kind of ["documents", "queries"]) {
    const ofKind = found.filter((difference) => difference.kind === kind);
    assertAgreement(t, kind, cases.flatMap((testCase) => testCase[kind]).length, ofKind);
  }
  const answers = cases.flatMap((testCase) => testCase.answers.queries);
  const withHits = answers.filter((answer) => answer !== "" && answer !== FAILED).length;
  t.ok(withHits > answers.length / 3, `the queries find something: ${withHits} of ${answers.length} have hits`);
});

t.test("each date format reads the texts that OpenSearch reads, as the same instants", { timeout: 0 }, async (t) => {
  const texts = generateDates(Number(ONEFOLD_TEST_SEED), 300);
  const names = FORMATS.map((_, column) => `f${column}`);
  const fields = FORMATS.map((format, column) => [names[column], { type: "date", format, ignore_malformed: true }]);
  const mappings = { properties: { ...Object.fromEntries(fields), text: { type: "keyword", copy_to: names } } };
  const index = await createIndex(t, { shards: 1, mappings, documents: texts.map((text) => ({ text })) });
  const search = { size: texts.length, _source: false, docvalue_fields: [{ field: "f*", format: "epoch_millis" }] };
  const answers = [];
  for (const { _id, fields = {} } of (await call("POST", `/${index}/_search`, search)).hits.hits) {
    answers[_id] = names.map((name) => (fields[name] ? Number(fields[name][0]) : null));
  }
  const dates = { formats: FORMATS, texts, answers };
  const found = dateDifferences(dates);
  recording.dates = { ...dates, knownDifferences: found };
  assertAgreement(t, "pairs of a text and a format", texts.length * FORMATS.length, found);
});

t.teardown(() => ONEFOLD_TEST_RECORD && writeRecording(ONEFOLD_TEST_RECORD, recording));
