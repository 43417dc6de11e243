import assert from "node:assert/strict";
import { Readable } from "node:stream";
import fc from "fast-check";
import t from "tap";
import { Analysis } from "#dist/analysis/analysis.js";
import { RecordError } from "#dist/base/errors.js";
import { parseJson, stringifyJson } from "#dist/base/json.js";
import { withMember } from "#dist/base/json-text.js";
import { normalize } from "#dist/transforms/normalize.js";

const standard = (await Analysis.load({})).analyzer("standard");

async function run(lines, steps, onDeadLetter) {
  const records = lines.map((json, at) => ({ json, document: parseJson(json), place: { source: "-", line: at + 1 } }));
  const stream = normalize(
    steps.map((step) => ({ analyzer: standard, ...step })),
    onDeadLetter,
  );
  const output = (await Readable.from([records]).pipe(stream).toArray()).flat();
  for (const { json, document } of output) assert.deepEqual(document, parseJson(json));
  return output.map(({ json }) => json);
}

t.test("a result lands beside its source, and the rest of the record keeps its spelling", async (t) => {
  const kin = '{"kin":[{"name":"Al"}, 7, {"age":1.0}, {"name":"Bo"}]}';
  const cases = [
    ['{"n":1.50, "name":"Kim ROE"}', "name", "key", '{"n":1.50, "name":"Kim ROE","key":"kim roe"}'],
    ['{"name":["Kim ROE",null,"!"],"2":1}', "name", undefined, '{"name":["kim roe"],"2":1}'],
    ['{"name":null}', "name", "key", '{"name":null}'],
    ['{"key":"old","n":90071992547409931}', "n", "key", '{"key":"90071992547409931","n":90071992547409931}'],
    [kin, "kin.name", "kin.key", '{"kin":[{"name":"Al","key":"al"}, 7, {"age":1.0}, {"name":"Bo","key":"bo"}]}'],
    [kin, "kin.name", "keys", `${kin.slice(0, -1)},"keys":["al","bo"]}`],
    ['{"name":"Al"}', "name", "clean.name", '{"name":"Al","clean":{"name":"al"}}'],
    ['{"name":"Al","clean":{"x":1}}', "name", "clean.name", '{"name":"Al","clean":{"x":1,"name":"al"}}'],
    ['{"name":"Al"}', "name", "name.clean", '{"name":"Al","name.clean":"al"}'],
    ['{"kin.name":"Al"}', "kin.name", undefined, '{"kin.name":"al"}'],
    ['{"kin.name":"Al"}', "kin.name", "kin.key", '{"kin.name":"Al","kin.key":"al"}'],
    ['{"name":"Al"}', "name", "__proto__", '{"name":"Al","__proto__":"al"}'],
    ["{}", "constructor", "key", "{}"],
  ];
  for (const [json, field, into, expected] of cases) t.strictSame(await run([json], [{ field, into }]), [expected]);
});

t.test("a step sees the one before, and can list its tokens", async (t) => {
  const steps = [
    { field: "a", into: "b" },
    { field: "b", as: "array" },
  ];
  t.strictSame(await run(['{"a":["X y","Z"]}'], steps), ['{"a":["X y","Z"],"b":["x","y","z"]}']);
});

t.test("a remote analyzer is asked once for a batch, and once for each text", async (t) => {
  const asked = [];
  const analyzer = async (texts) => asked.push(texts) && texts.map((text) => [...text]);
  const output = await run(['{"a":"xy"}', '{"a":["z","xy"]}'], [{ field: "a", analyzer }]);
  t.strictSame(output, ['{"a":"x y"}', '{"a":["z","x y"]}']);
  t.strictSame(asked, [["xy", "z"]]);
});

t.test("a record that an analyzer refuses is a dead letter, as it came in", async (t) => {
  const analyze = (text) => (text === "bad" ? assert.fail(new RecordError("too-hard", "no")) : standard.analyze(text));
  const steps = [{ field: "a" }, { field: "a", analyzer: { analyze } }];
  const letters = [];
  t.strictSame(await run(['{"a":"BAD"}', '{"a":"OK"}'], steps, (letter) => letters.push(letter)), ['{"a":"ok"}']);
  t.match(letters, [{ code: "too-hard", raw: '{"a":"BAD"}', place: { line: 1 } }]);
  await t.rejects(run(['{"a":"BAD"}'], steps), { code: "too-hard" });
});

t.test("setting a member in text equals setting it on the object", async (t) => {
  const key = fc.constantFrom("entity", "a", '"entity"', "}", "\\", ",", "");
  const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), key, fc.dictionary(key, key));
  const holds = fc.property(fc.dictionary(key, value), key, fc.constantFrom(0, 1), (object, name, indent) => {
    const json = stringifyJson(object, indent);
    assert.deepEqual(JSON.parse(withMember(json, name, "[1]")), { ...JSON.parse(json), [name]: [1] });
  });
  fc.assert(holds, { seed: 1, numRuns: 500 });
  t.equal(withMember('{"\\u0061":1, "b":2}', "a", "0"), '{"\\u0061":0, "b":2}');
});
