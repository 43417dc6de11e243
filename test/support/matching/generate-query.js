import { between, pick, several, someOptions } from "../analysis/random.js";
import { ANALYZERS } from "./generate-index.js";
import { DATES, text, valueFor, WORDS } from "./values.js";

const MINIMUMS = [0, 1, 2, "2", 3, -1, "50%", "66%", "-33%", "100%", "2<75%", "1<-1 3<50%"];
const FUZZINESS = [0, 1, "1", 2, "AUTO", "auto", "AUTO:2,4"];
const REWRITES = ["constant_score", "constant_score", "constant_score_boolean", "top_terms_2"];
const REGEXP_PIECES = [
  ...String.raw`r e d a b 7 A é 😀 . . .* .* .+ ? * + {2} {1,2} {0,} | | [a-c] [^r] [A-B] [ab7] [\d] \d \w \W \s`.split(
    " ",
  ),
  ...String.raw`(red|fox) (a|b)* () "re" @ & ~ ~(red) # <1-10> <01-12> ^ $ \. red OSLO ( ) [ \q {2,1}`.split(" "),
];
const DATE_MATH = ["", "+1d", "-1d", "+1M", "-1y", "/d", "/M", "/w", "/y", "+1h/h", "-1w/d", "+90m", "/s", "+1x"];
const CENTRES = [{ lat: 59.9, lon: 10.7 }, "59.95,10.7", [10.7, 59.8], "u4xsu", "POINT (10.9 59.9)", "0,180", "91,0"];
const ZONES = ["+01:00", "-08:00", "Europe/Oslo", "America/New_York", "UTC"];

const isString = ({ type }) => type === "text" || type === "keyword";
const isText = ({ type }) => type === "text";

/** A query over the fields of one nesting level, and now and then over one that it cannot see. */
export function generateQuery(random, fields, path = "", depth = 0) {
  const draw = {
    random,
    path,
    fields,
    inner: (innerPath = path) => generateQuery(random, fields, innerPath, depth + 1),
    /** Some of the options, or none. */
    some: (options, chance = 0.5) => (random() < chance ? someOptions(random, options) : {}),
    field(suits = () => true) {
      const fitting = fields.filter((field) => field.path === path && suits(field));
      if (random() < 0.02) return { name: "unmapped", type: "keyword" };
      return pick(random, fitting.length > 0 && random() < 0.96 ? fitting : fields);
    },
    value(field) {
      const value = valueFor(random, field.type === "geo_point" ? { type: "keyword" } : field, 0.1);
      if (field.type === "ip" && random() < 0.3)
        return pick(random, ["172.16.0.0/24", "172.16.0.9/12", "2001:db8::/32", "::/0"]);
      if (field.type === "date" && random() < 0.3) return `${value}||${pick(random, DATE_MATH)}`;
      return Array.isArray(value) || value.a ? "red" : value;
    },
    term: (field) => (isText(field) ? pick(random, WORDS) : draw.value(field)),
  };
  const makers = depth < 2 && random() < 0.25 ? COMPOUND : LEAVES;
  return pick(random, makers)(draw);
}

function fuzzyOptions({ random, some }, prefix) {
  const options = { prefix_length: [1, 2, 4], max_expansions: [1, 2, 3], [`${prefix}transpositions`]: [false, "true"] };
  return { fuzziness: pick(random, FUZZINESS), ...some({ ...options, [`${prefix}rewrite`]: REWRITES }, 0.7) };
}

function matchOptions(draw, mayBeFuzzy) {
  const { random, some } = draw;
  return {
    ...some({ operator: ["and", "AND", "or"], minimum_should_match: MINIMUMS }, 0.7),
    ...some({ analyzer: ANALYZERS, zero_terms_query: ["all", "none"], lenient: [true] }, 0.3),
    ...some({ auto_generate_synonyms_phrase_query: [false] }),
    ...(mayBeFuzzy && random() < 0.35 && fuzzyOptions(draw, "fuzzy_")),
  };
}

function match(draw) {
  const field = draw.field(draw.random() < 0.7 ? isText : undefined);
  const options = matchOptions(draw, isString(field) || draw.random() < 0.1);
  return {
    match: { [field.name]: draw.random() < 0.15 ? draw.value(field) : { query: draw.value(field), ...options } },
  };
}

function phrase({ random, field, some }) {
  const options = {
    ...some({ slop: [1, 2, "2", 3, 100, 101] }, 0.9),
    ...some({ analyzer: ANALYZERS, zero_terms_query: ["all"] }, 0.2),
  };
  const [{ name }, query] = [field(isText), text(random)];
  if (random() < 0.65) return { match_phrase: { [name]: { query, ...options } } };
  const cut = [...query].slice(0, -between(random, 1, 2)).join("");
  return { match_phrase_prefix: { [name]: { query: cut, ...options, ...some({ max_expansions: [1, 2] }) } } };
}

function multiMatch(draw) {
  const { random, field, some } = draw;
  const type = pick(random, ["best_fields", "most_fields", "cross_fields", "cross_fields", "phrase", "phrase_prefix"]);
  const suits = type.startsWith("phrase") ? isText : isString;
  const fields = several(random, 1, 3, () => field(suits).name + pick(random, ["", "", "^3"]));
  if (random() < 0.15) fields.push(pick(random, ["*", "*.also", "al*"]));
  const options = {
    ...matchOptions(draw, type === "best_fields" || type === "most_fields"),
    ...some({ slop: [1, 2] }),
  };
  return { multi_match: { query: text(random), type, fields, ...options } };
}

function term(draw) {
  const field = draw.field();
  if (draw.random() < 0.3) return { terms: { [field.name]: several(draw.random, 0, 3, () => draw.term(field)) } };
  const options = isString(field) ? draw.some({ case_insensitive: [true], boost: [2] }) : {};
  return { term: { [field.name]: { value: draw.term(field), ...options } } };
}

function fuzzy(draw) {
  const options = draw.random() < 0.8 ? fuzzyOptions(draw, "") : {};
  return { fuzzy: { [draw.field(isString).name]: { value: pick(draw.random, WORDS), ...options } } };
}

function pattern({ random, field, some }) {
  const word = [...pick(random, WORDS)];
  const blurred = word.map((character) =>
    random() < 0.4 ? pick(random, ["*", "?", "*", `\\${character}`]) : character,
  );
  const [query, options] = pick(random, [
    ["prefix", { value: word.slice(0, between(random, 0, 3)).join("") }],
    ["wildcard", { [pick(random, ["value", "wildcard"])]: blurred.join("") }],
  ]);
  return { [query]: { [field(isString).name]: { ...options, ...some({ case_insensitive: [true] }) } } };
}

function regexp({ random, field, some }) {
  const value = several(random, 1, 4, () => pick(random, REGEXP_PIECES)).join("") + pick(random, ["", ".*"]);
  const options = some({ flags: ["ALL", "NONE", "INTERVAL|ANYSTRING", "complement"], case_insensitive: [true] });
  return { regexp: { [field(isString).name]: { value, ...options } } };
}

function range(draw) {
  const { random, some } = draw;
  const field = draw.field(random() < 0.8 ? (one) => !isString(one) && one.type !== "geo_point" : isString);
  const options = field.type === "date" ? some({ time_zone: ZONES, format: Object.keys(DATES).slice(1) }) : {};
  const limit = () => (random() < 0.05 ? null : draw.term({ ...field, format: options.format ?? field.format }));
  const sides = pick(random, [["gt"], ["gte"], ["lt"], ["lte"], ["gte", "lte"], ["gt", "lt"], ["gte", "lt"]]);
  return { range: { [field.name]: { ...Object.fromEntries(sides.map((side) => [side, limit()])), ...options } } };
}

function geoDistance(draw) {
  const { random, some } = draw;
  const { name, type } = draw.field((field) => field.type === "geo_point");
  if (type !== "geo_point" && random() < 0.9) return range(draw);
  const distance = pick(random, [5000, "6000m", "3km", "11.2km", "7mi", "20000ft", "200nmi", "4000km"]);
  const centre = pick(random, CENTRES);
  return {
    geo_distance: { distance, [name]: centre, ...some({ distance_type: ["arc", "plane"], ignore_unmapped: [true] }) },
  };
}

function presence({ random, field }) {
  const ids = several(random, 0, 3, () => String(between(random, 0, 30)));
  return pick(random, [
    ...several(random, 4, 4, () => ({ exists: { field: field().name } })),
    { exists: { field: pick(random, ["object", "nested", "object.*", "*.also", "f*", "new", "_id"]) } },
    pick(random, [
      { ids: { values: ids } },
      { terms: { _id: ids } },
      { term: { _id: 3 } },
      { match_all: {} },
      { match_none: {} },
    ]),
  ]);
}

function bool({ random, inner, some }) {
  const clauses = ["must", "filter", "should", "should", "must_not"]
    .filter(() => random() < 0.35)
    .map((key) => [key, random() < 0.3 ? inner() : several(random, 0, key === "should" ? 3 : 2, inner)]);
  return { bool: { ...Object.fromEntries(clauses), ...some({ minimum_should_match: MINIMUMS }) } };
}

function wrapper({ random, inner }) {
  return random() < 0.5
    ? { constant_score: { filter: inner() } }
    : { dis_max: { queries: several(random, 1, 3, inner) } };
}

function nested(draw) {
  const { random, fields, inner, some } = draw;
  const below = fields.map(({ path }) => path).filter((path) => path.startsWith(draw.path) && path !== draw.path);
  if (below.length === 0 && random() < 0.9) return bool(draw);
  const path = below.length > 0 ? pick(random, below) : pick(random, ["object", "unmapped"]);
  return { nested: { path, query: inner(path), ...some({ ignore_unmapped: [true], score_mode: ["max"] }) } };
}

const LEAVES = [
  match,
  match,
  match,
  phrase,
  phrase,
  multiMatch,
  term,
  term,
  fuzzy,
  pattern,
  regexp,
  range,
  range,
  geoDistance,
  presence,
];
const COMPOUND = [bool, bool, wrapper, nested, nested];
