import { builtInAnalyzerCases, charFilterCases, tokenizerCases } from "./component-cases.js";
import { analyzerCases, filterCases } from "./filter-cases.js";
import { pick, seededRandom, several, someOptions } from "./random.js";
import { anyText } from "./texts.js";

const GROUPS = ["core", "identity", "languages"];
const PLAIN_TOKENIZERS = ["standard", "whitespace"].map((name) => ({ group: "core", make: () => name }));
const CASES_PER_INDEX = 20;

/** Draws the parts of one case. The case belongs to the last group that any of its parts belongs to. */
class Draw {
  constructor(random, only) {
    this.random = random;
    this.only = only;
    this.used = [];
  }

  /** Where `only` matches some of the candidates, it is one of those. */
  from(candidates) {
    const wanted = this.only ? candidates.filter(({ make }) => this.only.test(JSON.stringify(make(this.random)))) : [];
    const chosen = pick(this.random, wanted.length > 0 ? wanted : candidates);
    this.used.push(chosen);
    return chosen.make(this.random);
  }

  chain() {
    const { random } = this;
    const filter = random() < 0.35 ? [] : several(random, 1, random() < 0.5 ? 1 : 3, () => this.from(filterCases));
    if (filter.some((part) => /_graph$/.test(part.type ?? part)) && random() < 0.3) filter.push("flatten_graph");
    const char_filter =
      random() < (filter.length > 0 ? 0.85 : 0.5) ? [] : several(random, 1, 2, () => this.from(charFilterCases));
    const tokenizer = this.from(filter.length > 0 && random() < 0.7 ? PLAIN_TOKENIZERS : tokenizerCases);
    return { char_filter, tokenizer, filter };
  }

  normalizer() {
    const char_filter = several(this.random, 0, 1, () => this.from(charFilterCases));
    return { char_filter, filter: [this.from(filterCases)] };
  }

  builtIn() {
    const analyzer = this.from([...builtInAnalyzerCases, ...analyzerCases]);
    return typeof analyzer === "string" ? { type: analyzer } : analyzer;
  }

  text() {
    const { text, texts } = pick(this.random, this.used) ?? {};
    if (this.random() < 0.3 || !(text || texts)) return anyText(this.random);
    return text ? text(this.random) : pick(this.random, texts);
  }

  finish(request, definition) {
    const { random } = this;
    const text = random() < 0.15 ? several(random, 1, 3, () => this.text()) : this.text();
    const explain = random() < 0.12 && {
      explain: true,
      ...someOptions(random, { attributes: ["keyword", ["keyword"]] }),
    };
    const group = GROUPS.findLast((name) => this.used.some((part) => part.group === name)) ?? "core";
    return { group, ...(definition && { definition }), request: { ...request, ...explain, text } };
  }
}

function caseWithoutIndex(draw) {
  const roll = draw.random();
  if (roll < 0.1) return draw.finish({ analyzer: draw.builtIn().type });
  return draw.finish(roll < 0.14 ? draw.normalizer() : draw.chain());
}

/** Moves a chain's inline components into the settings, and leaves their names. */
function defineParts(analysis, prefix, chain) {
  const define = (section, part, index) => {
    if (typeof part === "string") return part;
    const name = `${prefix}_${index}`;
    analysis[section] = { ...analysis[section], [name]: part };
    return name;
  };
  const defineAll = (section, parts) =>
    Array.isArray(parts) ? parts.map((part, index) => define(section, part, index)) : define(section, parts, 0);
  return Object.fromEntries(Object.entries(chain).map(([section, parts]) => [section, defineAll(section, parts)]));
}

function casesWithIndex(draw) {
  const { random } = draw;
  const analysis = {};
  const gap = () => someOptions(random, { position_increment_gap: [0, 7, "20"] });
  const name = pick(random, ["mine", "mine", "default", "simple"]);
  const custom = {
    ...someOptions(random, { type: ["custom"] }),
    ...gap(),
    ...defineParts(analysis, "part", draw.chain()),
  };
  analysis.analyzer = { [name]: custom, configured: draw.builtIn() };
  analysis.normalizer = { plain: { filter: ["lowercase", "asciifolding"] } };
  const limits = someOptions(random, { max_ngram_diff: [5], max_shingle_diff: [5] });
  const settings = pick(random, [
    { analysis, ...limits },
    { index: { analysis, ...limits } },
    { "index.analysis": analysis },
  ]);
  const fields = { raw: { type: "keyword" }, plain: { type: "keyword", normalizer: "plain" } };
  const properties = {
    name: { type: "text", analyzer: name, ...gap(), fields },
    home: { properties: { city: { type: "text", analyzer: "configured", ...gap() }, note: { type: "text" } } },
    age: { type: "integer" },
  };
  const targets = [
    ...[name, name, name, "configured", "configured", "configured", "stop"].map((analyzer) => ({ analyzer })),
    ..."name name name.raw name.plain home.city home.city home.note home age other"
      .split(" ")
      .map((field) => ({ field })),
    ...["plain", "lowercase"].map((normalizer) => ({ normalizer })),
    { tokenizer: custom.tokenizer, filter: custom.filter, char_filter: custom.char_filter },
    {},
  ];
  const definition = { settings, mappings: { properties } };
  return Array.from({ length: CASES_PER_INDEX }, () => draw.finish(pick(random, targets), definition));
}

/** Cases of the form `{ group, definition?, request }`. `only` is a regular expression that favours some components. */
export function generateCases(seed, count, only = undefined) {
  const random = seededRandom(seed);
  const cases = [];
  while (cases.length < count) {
    const draw = new Draw(random, only);
    cases.push(...(random() < 0.01 ? casesWithIndex(draw) : [caseWithoutIndex(draw)]));
  }
  return cases.slice(0, count);
}
