import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { FlatJsonParser } from "#dist/base/flat-json.js";
import { parseJson, stringifyJson } from "#dist/base/json.js";

const KEYS = ["id", "a.b", "7", "__proto__", "toString", 'q"', "(x|y)*", "é", ""];
const VALUES = [
  ...['""', '"Kim"', '"é😀"', '"a\\"b"', '"\\u00e9"', '"\t"', '"}"', '","id":"'],
  ...["0", "-0", "9", "95", "-7", "007", "1.50", "1e2", "123456789012345", "9007199254740993"],
  ...["true", "false", "null", "nul", "[1]", '{"id":1}', ""],
];

function outcome(parse, json) {
  try {
    return stringifyJson(parse(json));
  } catch (error) {
    return error.message;
  }
}

t.test("a run of records reads as each one does alone, faulty ones included", async (t) => {
  const member = fc.tuple(
    fc.constantFrom(...KEYS),
    fc.oneof(fc.constantFrom('"Kim"', "12"), fc.constantFrom(...VALUES)),
  );
  const mostly = (usual, ...others) =>
    fc.oneof({ arbitrary: fc.constant(usual), weight: 6 }, fc.constantFrom(...others));
  const line = fc
    .tuple(
      fc.array(member, { maxLength: 3 }),
      mostly(":", ": ", " :"),
      mostly(",", ", ", "", ",,"),
      mostly("}", ",}", "", "}}"),
    )
    .map(
      ([members, colon, comma, end]) =>
        `{${members.map(([key, value]) => JSON.stringify(key) + colon + value).join(comma)}${end}`,
    );
  let lines = 0;
  fc.assert(
    fc.property(fc.array(line, { minLength: 10, maxLength: 40 }), (run) => {
      const parser = new FlatJsonParser();
      // Twice, so that each line also meets a pattern that was learned from itself.
      for (const json of run.flatMap((each) => [each, each])) {
        assert.equal(
          outcome((text) => parser.parse(text), json),
          outcome(parseJson, json),
          json,
        );
        lines++;
      }
    }),
    { seed: 1, numRuns: 300 },
  );
  t.ok(lines > 5000);
});
