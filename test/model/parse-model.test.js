import t from "tap";
import { parseJson } from "#dist/base/json.js";
import { attributeNameFault, toValidName } from "#dist/model/names.js";
import { toParams } from "#dist/model/params.js";
import { parseModel } from "#dist/model/parse-model.js";
import { emailModel } from "../support/pipeline-folder.js";

function mistakes(json, runnable = true) {
  try {
    parseModel(json, { runnable });
    return [];
  } catch (error) {
    return error.problems.map(({ code, path }) => `${code} ${path.join("/")}`);
  }
}

t.test("a model comes out sorted, with its defaults, and a null score is none", async (t) => {
  const attributes = { name: { score: null }, born: { type: "date", score: 1 } };
  const resolvers = parseJson('{"both":{"attributes":["name","born","name"],"weight":2.0}}');
  const model = parseModel(emailModel({ attributes, resolvers }), { runnable: true });
  t.strictSame(
    [...model.attributes.values()].map(({ name, type, score }) => [name, type, score]),
    [
      ["born", "date", 1],
      ["name", "string", undefined],
    ],
  );
  t.strictSame(model.resolvers.get("both"), { name: "both", attributes: ["born", "name"], weight: 2 });
});

t.test("every mistake is reported: missing sections, then entries as written, then nesting", async (t) => {
  const json = {
    resolvers: { r: { attributes: [], weight: 2.5 }, s: { attribute: ["a"] } },
    attributes: { who: { type: "String" }, "who.name": { score: 1.1, params: null } },
    extra: {},
  };
  t.strictSame(mistakes(json), [
    "missing-key ",
    "missing-key ",
    "invalid-value resolvers/r/attributes",
    "invalid-value resolvers/r/weight",
    "unknown-key resolvers/s/attribute",
    "missing-key resolvers/s",
    "invalid-value attributes/who/type",
    "invalid-value attributes/who.name/params",
    "invalid-value attributes/who.name/score",
    "unknown-key extra",
    "nested-attribute attributes/who.name",
  ]);
});

t.test("an unfinished model can be stored, but not run", async (t) => {
  const json = { attributes: {}, resolvers: {}, matchers: {}, indices: { people: { fields: {} } } };
  t.strictSame(mistakes(json, false), []);
  t.strictSame(
    mistakes(json),
    ["attributes", "resolvers", "matchers", "indices/people/fields"].map((path) => `empty-section ${path}`),
  );
});

t.test("what is no object is refused at any level", async (t) => {
  t.equal(mistakes([])[0], "invalid-value ");
  t.strictSame(mistakes(emailModel({ matchers: { m: null } })), ["invalid-value matchers/m"]);
  t.strictSame(mistakes(emailModel({ matchers: { m: { clause: {} } } })), ["invalid-value matchers/m/clause"]);
});

t.test("names keep zentity's rules, and the name offered for a bad one keeps them too", async (t) => {
  const bad = ["", " ", "a b", "a:b", "_a", "-a", "+a", ".", "..", "Name", "é".repeat(128), "a..b", ".a", "a.", "a._b"];
  for (const name of bad) {
    t.ok(attributeNameFault(name), JSON.stringify(name));
    t.equal(attributeNameFault(toValidName(name)), undefined);
  }
  for (const name of ["a", "who.name", "straße", "a_b-c+d", "x".repeat(255)])
    t.equal(attributeNameFault(name), undefined);
});

t.test("params become text, sorted by name", async (t) => {
  const params = toParams(parseJson('{"z":"a","n":1.50,"__proto__":null,"b":true,"o":{"k":[1]}}'));
  t.strictSame([...params].flat(), ["__proto__", "null", "b", "true", "n", "1.50", "o", '{"k":[1]}', "z", "a"]);
});
