import t from "tap";
import { Analysis } from "#dist/analysis/analysis.js";
import { expandPresets } from "#dist/analysis/presets/expand-presets.js";
import { PRESET_EXAMPLES, PRESET_MAPPINGS, PRESET_TYPOS } from "../support/analysis/preset-examples.js";
import { seededRandom } from "../support/analysis/random.js";
import { anyText } from "../support/analysis/texts.js";
import { call, createIndex } from "../support/cluster.js";

const valuesOf = ({ groups, junk }) => [...groups.flat(), ...junk];

t.setTimeout(0);

t.test("the presets work on OpenSearch", { timeout: 0 }, async (t) => {
  const definition = await expandPresets({ mappings: PRESET_MAPPINGS });
  const analysis = await Analysis.load(definition.settings);
  const documents = Object.entries(PRESET_EXAMPLES).flatMap(([name, examples]) =>
    valuesOf(examples).map((value) => ({ [name]: value })),
  );
  const index = await createIndex(t, { ...definition, shards: 1, documents: { ...documents } });
  const find = async (field, query, options) => {
    const match = { [field]: { query, operator: "and", ...options } };
    const { hits } = await call("POST", `/${index}/_search`, { size: 100, query: { match } });
    return hits.hits.map((hit) => hit._source[field]).sort();
  };

  for (const [name, examples] of Object.entries(PRESET_EXAMPLES)) {
    for (const group of examples.groups) {
      for (const value of group) t.strictSame(await find(name, value), group.toSorted(), `${name} finds ${value}`);
    }
    for (const value of examples.junk) t.strictSame(await find(name, value), [], `"${value}" finds no ${name}`);

    const random = seededRandom(1);
    const text = [...valuesOf(examples), ...Array.from({ length: 200 }, () => anyText(random))];
    const { tokens } = await call("POST", `/${index}/_analyze`, { analyzer: name, text });
    t.strictSame(
      text.flatMap((value) => analysis.analyzer(name).analyze(value).tokens).map((token) => token.text),
      tokens.map(({ token }) => token),
      `${name} gives the same terms in process`,
    );
  }
  for (const [name, [typo, original]] of Object.entries(PRESET_TYPOS)) {
    t.ok((await find(name, typo, { fuzziness: "AUTO" })).includes(original), `${typo} is near ${original}`);
  }
});
