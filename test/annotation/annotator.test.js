// No test server has the `annotated_text` field type, so `parseMarkup` stands in for it, by its documented rules.
import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { Analysis } from "#dist/analysis/analysis.js";
import { Annotator } from "#dist/annotation/annotator.js";
import { Gazetteer } from "#dist/annotation/gazetteer.js";
import { weave } from "#dist/annotation/markup.js";
import { TextAnalysis } from "#dist/annotation/text-analysis.js";

const numRuns = Number(process.env.ONEFOLD_ANNOTATION_RUNS ?? 2000);
const analysis = await TextAnalysis.load();
const MARKUP = /\[([^\][]*)\]\(([^)(]*)\)/g;

/** Throws where a cluster would reject the document or lose a value. */
function parseMarkup(annotated) {
  const marks = [];
  const text = annotated.replace(MARKUP, (_whole, covered, values) => {
    assert.doesNotMatch(values, /=/);
    for (const value of values.split("&")) marks.push([covered, decodeURIComponent(value.replaceAll("+", " "))]);
    return covered;
  });
  return { text, marks };
}

/** The documented rule, said plainly: each `[…](…)` gets a space, until none is left. */
function defused(text) {
  const spaced = text.replace(MARKUP, "[$1] ($2)");
  return spaced === text ? text : defused(spaced);
}

async function annotatorOf(records, { prefix = "", analyzer, names = [["name"], ["email"]] } = {}) {
  const defined = await Analysis.load(analyzer && { analysis: { analyzer: { own: analyzer }, filter: FILTERS } });
  const reader = analysis.readerFor(analyzer ? [defined.analyzer("own")] : []);
  const gazetteer = new Gazetteer({ names, context: ["name", "email", "city", "country"], readerOf: () => reader });
  for (const record of records) gazetteer.add((attribute) => [record[attribute] ?? []].flat());
  gazetteer.identify(records.map(({ id }) => id));
  const annotator = new Annotator(gazetteer, analysis, prefix);
  const annotate = (text, ...others) => annotator.annotate([{ text }], () => others);
  return Object.assign((...texts) => annotate(...texts).texts[0], { annotate });
}

const FILTERS = {
  nicknames: { type: "synonym_graph", synonyms: ["bob, robert", "ny, new york"] },
  sounds: { type: "phonetic", encoder: "soundex" },
  forms: { type: "stop", stopwords: ["inc", "will", "of", "in"] },
};
const PEOPLE = [
  { id: "roe", name: "Kim Roe" },
  { id: "fund", name: "Kim Roe Foundation" },
  { id: "jose", name: "José Søby" },
  { id: "lee1", name: "Al Lee", city: "Oslo", email: "al@example.com", country: "NO" },
  { id: "lee2", name: "Al Lee", city: "Paris", country: "FR" },
  { id: "hilton", name: "Paris Hilton" },
];
const marked = await annotatorOf(PEOPLE);

t.test("case, accents and markup do not hide a mention", async (t) => {
  t.equal(marked("Ask KIM  roe."), "Ask [KIM  roe](roe).");
  t.equal(marked("jose soby, Jose\u0301 Søby"), "[jose soby](jose), [Jose\u0301 Søby](jose)");
  t.equal(marked("<i>Jos&eacute;&nbsp;S&#248;b&#121;</i>!"), "<i>[Jos&eacute;&nbsp;S&#248;b&#121;](jose)</i>!");
  t.equal(marked('<b title="Kim Roe">Kim</b> <b>Roe</b>'), '<b title="Kim Roe">[Kim</b> <b>Roe](roe)</b>');
  t.equal(marked("😀 Kim Roe’s desk"), "😀 [Kim Roe](roe)’s desk");
});

t.test("the longest mention wins, and none is part of a word or spans two sentences", async (t) => {
  t.equal(marked("The Kim Roe Foundation, and Kim Roe"), "The [Kim Roe Foundation](fund), and [Kim Roe](roe)");
  for (const text of ["Akim Roe, Kim Roes", "I met Kim. Roe left.", "<td>Kim</td><td>Roe</td>", "Kim's roe"]) {
    t.equal(marked(text), text);
  }
  const dotted = await annotatorOf([{ id: "x", name: ["J Smith", "Yahoo! Japan", "Wendy's Diner"] }]);
  t.equal(dotted("J. Smith, Yahoo Japan, Yahoo! Japan"), "[J. Smith](x), [Yahoo Japan](x), [Yahoo! Japan](x)");
  t.equal(dotted("at Wendy's Diner"), "at [Wendy's Diner](x)");
});

t.test("a shared name is settled by another attribute in the document, or else listed", async (t) => {
  t.equal(marked("Al Lee of Oslo"), "[Al Lee](lee1) of Oslo");
  t.equal(marked("Al Lee", "paris"), "[Al Lee](lee2)");
  t.equal(marked("Al Lee, al@example.com"), "[Al Lee](lee1), [al@example.com](lee1)");
  const unsettled = ["Al Lee", "Al Lee said no", "Al Lee: Oslo or Paris", "Al Lee met Paris Hilton", "Al Lee, Al Lee"];
  for (const text of unsettled) {
    t.match(marked.annotate(text).unmarked[0], { start: 0, end: 6, reason: "ambiguous", candidates: ["lee1", "lee2"] });
  }
});

t.test("the field's analyzer decides what is the same word, unless it would find names everywhere", async (t) => {
  const records = ["Robert Roe", "New York Times", "Will Smith", "Acme Inc", "Bank of Oz"].map((name, id) => {
    return { id: String(id), name };
  });
  const by = (...filter) =>
    annotatorOf(records, { analyzer: { tokenizer: "standard", filter: ["lowercase", ...filter] } });
  t.equal((await by("nicknames"))("Bob Roe, NY Times, York Times"), "[Bob Roe](0), [NY Times](1), York Times");
  t.equal((await by("sounds"))("Rupert Ray, Robert Roe"), "Rupert Ray, [Robert Roe](0)");
  const stopping = await by("forms");
  t.equal(stopping("Smith, Will Smith, bank in Oz, Bank of Oz"), "Smith, [Will Smith](2), bank in Oz, [Bank of Oz](4)");
  t.equal(stopping("Acme and Acme, Inc."), "[Acme](3) and [Acme, Inc](3).");
});

t.test("a name in parts is put together within a record, never across records", async (t) => {
  const records = [
    { id: "a", first: "Kim", last: "Roe" },
    { id: "a", first: "Kimberly", last: "Doe" },
  ];
  const inParts = await annotatorOf(records, { names: [["first", "last"]] });
  t.equal(inParts("Kim, Kim Doe, Kimberly Doe"), "Kim, Kim Doe, [Kimberly Doe](a)");
});

t.test("a link is defused, and a mention with a bracket in it is listed", async (t) => {
  t.equal(marked("[Kim Roe](http://x?a=1) [1]"), "[[Kim Roe](roe)] (http://x?a=1) [1]");
  t.match(marked.annotate("Kim [Roe]"), { texts: ["Kim [Roe]"], values: [], unmarked: [{ reason: "brackets" }] });
});

const AWKWARD = ["[", "]", "(", ")", "](", "%", "%2", "=", "&", "+", " ", " ", "\n", "😀", "\ud83d", "é", "\\", "\0"];
const PIECES = [
  ...AWKWARD,
  "[a](b=c)",
  "<b>",
  "</b>",
  "<",
  "&amp;",
  "&#128512;",
  "<!--",
  "'s",
  ". ",
  "Oslo",
  "Kim",
  "Roe",
];
const NAMES = [" Kim Roe ", "José Søby", "Al Lee", "al@example.com"];
const anyText = fc
  .array(
    fc.oneof(
      fc.constantFrom(...PIECES),
      fc.constantFrom(...PIECES, ...NAMES, ...NAMES),
      fc.string({ unit: "binary", maxLength: 2 }),
    ),
    { size: "+1", maxLength: 40 },
  )
  .map((pieces) => pieces.join(""));
const anyPrefix = fc.string({ unit: fc.constantFrom(...AWKWARD, "p"), minLength: 1, maxLength: 4 });

t.test(
  "annotation survives any text: without its markup the text is back, and every value is one of ours",
  async (t) => {
    const odd = await annotatorOf([...PEOPLE, { id: "smile", name: ["😀", "a (b)", "a [b]"] }], {
      prefix: "p (=&%+)_",
    });
    let marks = 0;
    const survives = fc.property(anyText, (text) => {
      const { texts, values } = odd.annotate(text);
      const parsed = parseMarkup(texts[0]);
      assert.equal(parsed.text, defused(text));
      assert.deepEqual([...new Set(parsed.marks.map(([, value]) => value))], values);
      for (const [covered, value] of parsed.marks) {
        assert.match(value, /^p \(=&%\+\)_(?:roe|jose|lee1|smile)$/);
        assert.ok(covered !== "" && (covered.isWellFormed() || !text.isWellFormed()));
      }
      marks += parsed.marks.length;
    });
    fc.assert(survives, { seed: 6, numRuns });
    t.ok(marks > numRuns / 2, `${marks} mentions were marked`);
  },
);

t.test("any span and any value can be woven in", async () => {
  const weaves = fc.property(anyText, fc.nat(), fc.nat(), anyPrefix, (text, from, length, value) => {
    const start = from % (text.length + 1);
    const covered = /^[^[\]]*/.exec(text.slice(start, start + 1 + (length % 9)))[0];
    fc.pre(covered !== "");
    const parsed = parseMarkup(weave(text, [{ start, end: start + covered.length, value }]));
    assert.deepEqual(parsed, { text: defused(text), marks: [[covered, value.toWellFormed()]] });
  });
  fc.assert(weaves, { seed: 7, numRuns });
});
