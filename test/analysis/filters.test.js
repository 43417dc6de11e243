import { readFileSync } from "node:fs";
import t from "tap";
import { Analysis } from "#dist/analysis/analysis.js";
import { filters } from "#dist/analysis/filters/registry.js";
import { languageAnalyzers } from "#dist/analysis/languages/registry.js";
import { analyzerCases, filterCases } from "../support/analysis/filter-cases.js";
import { seededRandom } from "../support/analysis/random.js";

/** The tokens of `text`, each as `text@position`, with `+length` where it spans several positions. */
async function tokensOf(text, ...chain) {
  const filter = Object.fromEntries(chain.map((values, index) => [`step${index}`, values]));
  const analyzer = { tested: { tokenizer: "whitespace", filter: Object.keys(filter) } };
  const { tokens } = (await Analysis.load({ analysis: { filter, analyzer } })).analyzer("tested").analyze(text);
  const spanOf = ({ positionLength }) => (positionLength > 1 ? `+${positionLength}` : "");
  return tokens.map((token) => `${token.text}@${token.position}${spanOf(token)}`).join(" ");
}

t.test("a synonym of several words lies over the next words, or beside them in a graph", async (t) => {
  const synonyms = ["uk, united kingdom"];
  t.equal(await tokensOf("uk x", { type: "synonym", synonyms }), "uk@0 united@0 x@1 kingdom@1");
  t.equal(await tokensOf("uk x", { type: "synonym_graph", synonyms }), "united@0 uk@0+2 kingdom@1 x@2");
});

t.test("a synonym rule that an earlier filter breaks is refused with its line, unless lenient", async (t) => {
  const rules = { type: "synonym", synonyms: ["x => y", "bank of england => boe"] };
  await t.rejects(tokensOf("x", { type: "stop" }, rules), { code: "invalid-option", message: /line 2/ });
  t.equal(await tokensOf("x", { type: "stop" }, { ...rules, lenient: true }), "y@0");
});

t.test("the two word delimiters give the same pieces in different orders", async (t) => {
  const options = { catenate_all: true, preserve_original: true };
  t.equal(await tokensOf("Wi-Fi", { type: "word_delimiter", ...options }), "Wi-Fi@0 Wi@0 WiFi@0 Fi@1");
  t.equal(await tokensOf("Wi-Fi", { type: "word_delimiter_graph", ...options }), "Wi-Fi@0+2 WiFi@0+2 Wi@0 Fi@1");
});

t.test("a word without a phonetic code passes unchanged", async (t) => {
  t.equal(await tokensOf("Brontë Ødegård 42", { type: "phonetic", encoder: "soundex" }), "B653@0 Ødegård@1 42@2");
  t.equal(await tokensOf("Lowe Ash", { type: "phonetic", encoder: "nysiis" }), "L@0 Ash@1");
});

t.test("what only a cluster can run is refused by name", async (t) => {
  for (const [filter, name] of [
    [{ type: "stemmer", language: "light_english" }, "light_english"],
    [{ type: "snowball", language: "Lovins" }, "Lovins"],
    [{ type: "phonetic", encoder: "beider_morse" }, "beider_morse"],
    [{ type: "synonym", synonyms: [], synonym_analyzer: "standard" }, "synonym_analyzer"],
    [{ type: "icu_folding" }, "icu_folding"],
  ]) {
    await t.rejects(tokensOf("x", filter), { code: "unsupported", message: new RegExp(name) });
  }
});

t.test("every filter and language analyzer is documented, and compared with a server", async (t) => {
  const page = readFileSync(new URL("../../docs/token-filters.md", import.meta.url), "utf8");
  const random = seededRandom(1);
  for (const [registry, cases] of [
    [filters, filterCases],
    [languageAnalyzers, analyzerCases],
  ]) {
    const compared = cases.map(({ make }) => make(random)).map((made) => made.type ?? made);
    const isMissed = (name) => !compared.includes(name) || !page.includes(`\`${name}\``);
    t.strictSame(Object.keys(registry).filter(isMissed), []);
  }
});
