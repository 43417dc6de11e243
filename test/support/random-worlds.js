import fc from "fast-check";

const ATTRIBUTES = ["a", "b", "c", "d"];
// Few and close together, so that ties, typos and chains really occur.
const WORDS = [
  "red",
  "RED",
  "reed",
  "rde",
  "fox",
  "foxes",
  "boxes",
  "rd",
  "road",
  "la",
  "los angeles",
  "😀x",
  "n/a",
  "",
];
const field = (options) => ({ "{{ field }}": options });
const match = (options) => ({ clause: { match: field({ query: "{{ value }}", ...options }) } });

const MATCHERS = {
  term: { clause: { term: field("{{ value }}") } },
  any_word: match({}),
  all_words: match({ operator: "and" }),
  most_words: match({ minimum_should_match: "2<70%", fuzziness: 1 }),
  // Works one way only, as a longer word is allowed more edits.
  auto: match({ operator: "and", fuzziness: "AUTO" }),
  two_edits: match({ operator: "and", fuzziness: 2, prefix_length: 1, fuzzy_transpositions: false }),
  fuzzy: { clause: { fuzzy: field({ value: "{{ value }}", fuzziness: 1 }) } },
  phrase: { clause: { match_phrase: field("{{ value }}") } },
  prefix: { clause: { prefix: field("{{ value }}") } },
  unless_fox: { clause: { bool: { must: { match: field("{{ value }}") }, must_not: { term: field("fox") } } } },
  either: { clause: { bool: { should: [{ term: field("{{ value }}") }, { match_phrase: field("{{ value }}") }] } } },
};

const settings = {
  analysis: {
    filter: {
      stacked: { type: "synonym", synonyms: ["rd, road"] },
      graph: { type: "synonym_graph", synonyms: ["la, los angeles"] },
    },
    analyzer: {
      stacked: { tokenizer: "standard", filter: ["lowercase", "stacked"] },
      graph: { tokenizer: "standard", filter: ["lowercase", "graph"] },
    },
  },
};
const MAPPINGS = [
  { type: "keyword" },
  { type: "keyword", normalizer: "lowercase" },
  { type: "text" },
  { type: "text", analyzer: "stacked" },
  { type: "text", analyzer: "standard", search_analyzer: "graph" },
];

const word = fc.constantFrom(...WORDS);
const text = fc.oneof(
  { weight: 3, arbitrary: word },
  { weight: 4, arbitrary: fc.nat(25).map((number) => `${number}${number}x${number}${number}`) },
  { weight: 2, arbitrary: fc.array(word, { minLength: 2, maxLength: 4 }).map((words) => words.join(" ")) },
);
const value = fc.oneof({ weight: 6, arbitrary: text }, fc.constant(null), fc.array(text, { maxLength: 3 }));
const forEachAttribute = (arbitrary, options) =>
  fc.record(Object.fromEntries(ATTRIBUTES.map((name) => [name, arbitrary])), options);
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, it]) => [key, change(it, key)]));

const index = fc.record({
  mappings: forEachAttribute(fc.constantFrom(...MAPPINGS)),
  matchers: forEachAttribute(fc.option(fc.constantFrom(...Object.keys(MATCHERS)), { freq: 10, nil: undefined })),
  documents: fc.array(forEachAttribute(value, { requiredKeys: [] }), { minLength: 10, maxLength: 24, size: "max" }),
});

/** Small worlds with weights, nested resolvers, one-way matchers, payload fields, placeholders and runaway jobs. */
export const randomWorld = fc
  .record({
    indices: fc.array(index, { minLength: 1, maxLength: 2 }),
    resolvers: fc.array(fc.tuple(fc.subarray(ATTRIBUTES, { minLength: 1, maxLength: 3 }), fc.nat(2)), {
      minLength: 2,
      maxLength: 4,
    }),
    weighted: fc.boolean(),
    resolution: fc.record({
      max_hops: fc.constantFrom(100, 100, -1, 0, 1, 4),
      max_job_size: fc.constantFrom(100, 8, 4, 2),
      ignore_values: fc.constantFrom({}, { a: ["n/a"], b: ["N/A", "red"] }),
    }),
  })
  .map(({ indices, resolvers, weighted, resolution }) => {
    const named = Object.fromEntries(indices.map((it, at) => [`index_${at}`, it]));
    const world = {
      resolution,
      model: {
        attributes: Object.fromEntries(ATTRIBUTES.map((name) => [name, {}])),
        resolvers: Object.fromEntries(
          resolvers.map(([attributes, weight], at) => [`r${at}`, { attributes, weight: weighted ? weight : 0 }]),
        ),
        matchers: MATCHERS,
        indices: mapValues(named, ({ matchers }) => ({
          fields: mapValues(matchers, (matcher, attribute) => ({ attribute, matcher })),
        })),
      },
      indices: mapValues(named, ({ mappings, documents }) => ({
        definition: { settings, mappings: { properties: { id: { type: "keyword" }, ...mappings } } },
        documents: documents.map((document, at) => ({ id: String(at), ...document })),
      })),
    };
    return JSON.parse(JSON.stringify(world));
  });
