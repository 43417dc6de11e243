// ONEFOLD_TEST_SEED and ONEFOLD_TEST_CASES choose the cases, and ONEFOLD_TEST_ONLY, a regular expression, favours the
// components that it matches. ONEFOLD_TEST_RECORD names a file to write the server's answers to, for `npm test`.
import { isDeepStrictEqual } from "node:util";
import t from "tap";
import { ourAnswer, REFUSED, withServerAnswers } from "../support/analysis/answers.js";
import { generateCases } from "../support/analysis/generate-cases.js";
import { writeRecording } from "../support/analysis/recording.js";

const { ONEFOLD_TEST_URL, ONEFOLD_TEST_SEED = 1, ONEFOLD_TEST_CASES = 1500 } = process.env;
const { ONEFOLD_TEST_ONLY, ONEFOLD_TEST_RECORD } = process.env;
const REQUIRED_AGREEMENT = { core: 1, identity: 0.995, languages: 0.995 };
const DIFFERENCES_SHOWN = 8;

t.setTimeout(0);

t.test("generated texts and analyzers give the tokens that OpenSearch gives", { timeout: 0 }, async (t) => {
  const only = ONEFOLD_TEST_ONLY && new RegExp(ONEFOLD_TEST_ONLY);
  const generated = generateCases(Number(ONEFOLD_TEST_SEED), Number(ONEFOLD_TEST_CASES), only);
  const cases = await withServerAnswers(ONEFOLD_TEST_URL, generated);
  const refused = cases.filter(({ answer }) => answer === REFUSED).length;
  t.ok(refused < cases.length / 5, `the server refuses few of the cases: ${refused} of ${cases.length}`);

  for (const [group, required] of Object.entries(REQUIRED_AGREEMENT)) {
    const members = cases.filter((testCase) => testCase.group === group);
    const differences = [];
    for (const testCase of members) {
      const ours = await ourAnswer(testCase);
      if (isDeepStrictEqual(ours, testCase.answer)) continue;
      differences.push(JSON.stringify({ ...testCase, ours }));
      testCase.knownToDiffer = true;
    }
    for (const difference of differences.sort((a, b) => a.length - b.length).slice(0, DIFFERENCES_SHOWN)) {
      t.comment(difference);
    }
    const agreed = members.length - differences.length;
    t.ok(agreed >= members.length * required, `${group}: ${agreed} of ${members.length} agree`, { diagnostic: false });
  }
  if (ONEFOLD_TEST_RECORD) writeRecording(ONEFOLD_TEST_RECORD, cases);
});
