import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import t from "tap";
import { ANALYZER, CHAR_FILTER, FILTER, TOKENIZER } from "#dist/analysis/component-kinds.js";
import { ourAnswer } from "../support/analysis/answers.js";
import { readRecording } from "../support/analysis/recording.js";

// Written by test/cluster/analysis.opensearch.test.js.
const cases = readRecording(new URL("../fixtures/analysis.json.br", import.meta.url));
const manual = readFileSync(new URL("../../docs/analysis.md", import.meta.url), "utf8");
const KINDS = { "Character filters": CHAR_FILTER, Tokenizers: TOKENIZER, "Token filters": FILTER, Analyzers: ANALYZER };
const OLD_SPELLING = /[A-Z]/;

t.test("recorded requests get the answers that OpenSearch gave", async (t) => {
  const differences = [];
  for (const testCase of cases.filter(({ knownToDiffer }) => !knownToDiffer)) {
    const ours = await ourAnswer(testCase);
    if (!isDeepStrictEqual(ours, testCase.answer)) differences.push({ ...testCase, ours });
  }
  t.strictSame(differences, []);
  const excused = cases.filter(({ knownToDiffer }) => knownToDiffer);
  t.ok(excused.length < cases.length / 200 && excused.every(({ group }) => group !== "core"));
});

t.test("the recording tries every component", async (t) => {
  const asked = JSON.stringify(cases.map(({ definition, request }) => [definition, request]));
  const names = Object.values(KINDS).flatMap(({ registry }) => Object.keys(registry));
  t.strictSame(
    names.filter((name) => !OLD_SPELLING.test(name) && !asked.includes(`"${name}"`)),
    [],
  );
});

t.test("the manual lists exactly the components that exist", async (t) => {
  for (const [heading, { registry }] of Object.entries(KINDS)) {
    const row = manual.split("\n").find((line) => line.startsWith(`| ${heading} |`));
    t.strictSame(row.match(/(?<=`)\w+(?=`)/g).sort(), Object.keys(registry).sort(), heading);
  }
});
