import t from "tap";
import { Analysis } from "#dist/analysis/analysis.js";
import { inlineRuleFiles } from "#dist/analysis/rule-files.js";
import { RecordError } from "#dist/base/errors.js";

const texts = (analyzer, text) => analyzer.analyze(text).tokens.map((token) => token.text);
const problemsOf = (analysis) =>
  Analysis.load({ analysis }).then(
    () => [],
    ({ problems }) => problems.map(({ code, path }) => `${code} ${path.slice(2).join(".")}`).sort(),
  );

async function splitBy(pattern) {
  const analysis = await Analysis.load({ analysis: { analyzer: { split: { type: "pattern", pattern } } } });
  return analysis.analyzer("split");
}

t.test("settings may be nested, under index, or joined by dots", async (t) => {
  const gram = { type: "ngram", min_gram: "1", max_gram: 3 };
  const analysis = { tokenizer: { gram }, analyzer: { mine: { tokenizer: "gram", filter: "lowercase" } } };
  const flat = {
    "index.max_ngram_diff": "2",
    "index.analysis.tokenizer.gram": gram,
    "analysis.analyzer.mine.tokenizer": "gram",
    analysis: { "analyzer.mine": { filter: ["lowercase"] } },
  };
  for (const settings of [{ analysis, max_ngram_diff: 2 }, { index: { analysis, max_ngram_diff: 2 } }, flat]) {
    t.strictSame(texts((await Analysis.load(settings)).analyzer("mine"), "ABC"), ["a", "ab", "abc", "b", "bc", "c"]);
  }
});

t.test("every mistake is reported once, at its place, apart from what only a cluster can run", async (t) => {
  const problems = await problemsOf({
    char_filter: { unused: { type: "mapping", mappings: ["a"] }, digits: { type: "pattern_replace", pattern: "(" } },
    tokenizer: { gram: { type: "ngram", min_gram: "few", colour: "red" }, bare: { min_gram: 1 } },
    analyzer: {
      one: { tokenizer: "gram", char_filter: ["digits"], filter: ["lowercas", "icu_folding"] },
      two: { tokenizer: "gram" },
      three: { filter: "lowercase" },
      four: "standard",
    },
    normalizer: { plain: { char_filter: "html_strip", filter: "stop" } },
  });
  t.strictSame(problems, [
    "invalid-analysis analyzer.four",
    "invalid-normalizer normalizer.plain.char_filter",
    "invalid-normalizer normalizer.plain.filter",
    "invalid-option char_filter.digits.pattern",
    "invalid-option char_filter.unused.mappings",
    "invalid-option tokenizer.gram.min_gram",
    "missing-option analyzer.three",
    "missing-option tokenizer.bare",
    "unknown-filter analyzer.one.filter.0",
    "unsupported analyzer.one.filter.1",
    "unsupported tokenizer.gram.colour",
  ]);
});

t.test("an unsupported part can be left to fail only the analyzers that use it", async (t) => {
  const settings = { analysis: { analyzer: { siam: { tokenizer: "thai" }, words: { tokenizer: "letter" } } } };
  const analysis = await Analysis.load(settings, { deferUnsupported: true });
  t.strictSame(texts(analysis.analyzer("words"), "a1b"), ["a", "b"]);
  t.throws(() => analysis.analyzer("siam"), { code: "unsupported", message: /"thai"/, fix: /cluster engine/ });
});

t.test("built-in analyzers load on demand, and a bad name fails only when it is used", async (t) => {
  const analysis = await Analysis.load(undefined);
  await analysis.prepare(["simple", "simpel", "kuromoji", "__proto__"]);
  t.equal(analysis.analyzer("simple"), analysis.analyzer("simple"));
  t.notOk(analysis.defines("simple"));
  t.throws(() => analysis.analyzer("simpel"), { code: "unknown-analyzer", fix: /did you mean "simple"/ });
  t.throws(() => analysis.analyzer("kuromoji"), { code: "unsupported" });
  t.throws(() => analysis.analyzer("__proto__"), { code: "unknown-analyzer" });
  t.throws(() => analysis.normalizer("none"), { code: "unknown-normalizer" });
});

t.test("a redefined name changes custom analyzers, and not the built-in ones", async (t) => {
  const analysis = await Analysis.load({
    analysis: {
      filter: { lowercase: { type: "uppercase" } },
      analyzer: { mine: { tokenizer: "standard", filter: ["lowercase"] } },
    },
  });
  t.strictSame(
    [texts(analysis.analyzer("mine"), "Kim"), texts(analysis.analyzer("standard"), "Kim")],
    [["KIM"], ["kim"]],
  );
});

t.test("normalize applies only what keeps a term whole", async (t) => {
  const analysis = await Analysis.load({
    analysis: {
      char_filter: { dash: { type: "mapping", mappings: ["- => _"] } },
      analyzer: { mine: { char_filter: ["html_strip", "dash"], tokenizer: "standard", filter: ["lowercase", "stop"] } },
    },
  });
  t.equal(analysis.analyzer("mine").normalize("The <b>A-B"), "the <b>a_b");
});

t.test("a runaway pattern fails its record by name, and works for the next", async (t) => {
  const analyzer = await splitBy("(a+)+\\1b");
  const stopped = t.throws(() => analyzer.analyze("a".repeat(50)), RecordError);
  t.match(stopped, { code: "runaway-pattern", message: '(a+)+\\1b of analyzer "split"' });
  t.notMatch(stopped.message, "aaa");
  t.strictSame(texts(analyzer, "xaaby"), ["x", "y"]);
});

t.test("nested repeats that Java gets through do not run away here either", async (t) => {
  const text = `${"word ".repeat(30)}!`;
  t.strictSame(texts(await splitBy("(\\w+\\s?)+$"), text), [text]);
});

t.test("rule files are read into the options that list their rules", async (t) => {
  const files = { "stop.txt": "\ufeff# comment\r\n the \r\n\r\nof", "map.txt": "a => b\n" };
  const read = async (path) => files[path] ?? Promise.reject(new Error("no such file"));
  const mappings = { _meta: { rules_path: "elsewhere" } };
  const settings = {
    "analysis.filter.s.stopwords_path": "stop.txt",
    list: [
      { mappings_path: "map.txt", mappings: ["overruled"] },
      { synonyms_path: "unread.txt", synonyms: ["a, b"] },
    ],
  };
  t.strictSame(await inlineRuleFiles({ settings, mappings }, read), {
    settings: {
      "analysis.filter.s.stopwords": ["the", "of"],
      list: [{ mappings: ["a => b"] }, { synonyms: ["a, b"] }],
    },
    mappings,
  });
  await t.rejects(inlineRuleFiles({ filter: [{ synonyms_path: "gone.txt" }] }, read), {
    problems: [{ message: /gone\.txt.*no such file/, path: ["filter", 0, "synonyms_path"] }],
  });
});
