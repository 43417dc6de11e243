import t from "tap";
import { Analysis } from "#dist/analysis/analysis.js";
import { expandPresets } from "#dist/analysis/presets/expand-presets.js";
import { PRESET_EXAMPLES, PRESET_MAPPINGS } from "../support/analysis/preset-examples.js";

async function termsBy(definition, name, alsoUsed) {
  const analysis = await Analysis.load((await expandPresets(definition, alsoUsed)).settings);
  return (text) =>
    analysis
      .analyzer(name)
      .analyze(text)
      .tokens.map((token) => token.text);
}

for (const [name, { groups, junk }] of Object.entries(PRESET_EXAMPLES)) {
  t.test(`${name} gives one set of terms to all spellings of a thing, and none to junk`, async (t) => {
    const termsOf = await termsBy({ mappings: PRESET_MAPPINGS }, name);
    const keyOf = (text) => termsOf(text).sort().join(" ");
    for (const [first, ...others] of groups) for (const other of others) t.equal(keyOf(other), keyOf(first), other);
    t.equal(new Set(["", ...groups.map(([first]) => keyOf(first))]).size, groups.length + 1, "the groups differ");
    for (const value of junk) t.strictSame(termsOf(value), [], `"${value}" is junk`);
  });
}

t.test("a preset is found in multi-fields, dynamic templates and normalize steps", async (t) => {
  const mappings = {
    properties: { analyzer: { type: "keyword", fields: { clean: { type: "text", search_analyzer: "email" } } } },
    dynamic_templates: [{ phones: { match: "*_phone", mapping: { type: "text", analyzer: "phone" } } }],
  };
  const { settings } = await expandPresets({ mappings }, ["person_name", "english", "constructor"]);
  t.strictSame(Object.keys(settings.analysis.analyzer), ["email", "phone", "person_name"]);
});

t.test("an analyzer of the user's own keeps a preset's name, however its settings are spelled", async (t) => {
  for (const settings of [
    { analysis: { analyzer: { phone: { type: "keyword" } } } },
    { "index.analysis.analyzer.phone.type": "keyword" },
  ]) {
    const definition = { settings };
    t.equal(await expandPresets(definition, ["phone"]), definition);
  }
});

t.test("a definition can replace one step of a preset, and is not changed itself", async (t) => {
  const filter = { person_name__forms: { type: "synonym", synonyms: ["pepe => jose"] } };
  const definition = { settings: { index: { analysis: { filter } } } };
  const before = structuredClone(definition);
  const termsOf = await termsBy(definition, "person_name", ["person_name"]);
  t.strictSame(termsOf("Dr. Pepe Bob"), ["jose", "bob"]);
  t.strictSame(definition, before);
});
