import { pick, several, someOptions } from "../analysis/random.js";
import { DATES, valueFor } from "./values.js";

const custom = (...filter) => ({ tokenizer: "standard", filter: ["lowercase", ...filter] });

const ANALYSIS = {
  filter: {
    short_forms: { type: "synonym", synonyms: ["rd, road", "smith, smyth"] },
    places: { type: "synonym_graph", synonyms: ["la, los angeles", "ny, new york, new york city", "rd, road"] },
    starts: { type: "edge_ngram", min_gram: 1, max_gram: 3 },
    sounds: { type: "phonetic", encoder: "soundex", replace: false },
  },
  analyzer: {
    folded: custom("asciifolding"),
    stopped: custom("stop"),
    stacked: custom("stop", "short_forms"),
    graph: custom("places"),
    graph_stopped: custom("places", "stop"),
    starts: custom("starts"),
    sounds: custom("asciifolding", "sounds"),
    pairs: custom("shingle"),
    split: { tokenizer: "whitespace", filter: ["word_delimiter_graph", "lowercase"] },
  },
  normalizer: { plain: { type: "custom", filter: ["lowercase", "asciifolding"] } },
};

export const ANALYZERS = ["standard", "whitespace", "keyword", "simple", ...Object.keys(ANALYSIS.analyzer)];
const TYPES = "text text text text keyword keyword long integer short byte double float boolean date date ip geo_point";

/** A definition, its documents, and the fields that queries can name: `{ name, type, format, path }`. */
export function generateIndex(random, documentCount) {
  const fields = [];
  const properties = objectProperties(random, fields, { prefix: "", path: "", size: 7, depth: 0 });
  properties.all = { type: "text" };
  properties.other_name = { type: "alias", path: "f0" };
  fields.push({ ...fields[0], name: "other_name" }, { name: "all", type: "text", path: "" });
  fields.push(...["new", "new.keyword", "new.a"].map((name) => ({ name, type: "dynamic", path: "" })));
  const mappings = { ...(random() < 0.2 && { dynamic: pick(random, [false, "false", "strict"]) }), properties };
  const analysis = structuredClone(ANALYSIS);
  if (random() < 0.2) analysis.analyzer.default = custom("stop");
  const documents = several(random, documentCount, documentCount, () => {
    const document = objectValue(random, properties);
    if (random() < 0.2) document.new = valueFor(random, { type: "dynamic" }, 0);
    if (random() < 0.01) document[pick(random, ["_id", "", "other_name", "f0.x", "a..b"])] = "red";
    return document;
  });
  return { definition: { settings: { analysis }, mappings }, documents, fields };
}

function objectProperties(random, fields, { prefix, path, size, depth }) {
  const properties = {};
  for (let index = 0; index < size; index++) {
    const name = `${prefix}f${index}`;
    const field = fieldMapping(random, pick(random, TYPES.split(" ")));
    const isString = field.type === "text" || field.type === "keyword";
    if (isString && random() < 0.3) field.copy_to = "all";
    fields.push({ name, type: field.type, format: field.format, path });
    if (field.type !== "geo_point" && random() < 0.25) {
      field.fields = { also: fieldMapping(random, pick(random, ["text", "keyword"])) };
      fields.push({ name: `${name}.also`, type: field.fields.also.type, path });
    }
    properties[`f${index}`] = field;
  }
  for (const type of ["object", "nested"]) {
    if (depth === 2 || random() < 0.5) continue;
    const name = prefix + type;
    const inner = { prefix: `${name}.`, path: type === "nested" ? name : path, size: 2, depth: depth + 1 };
    properties[type] = { type, properties: objectProperties(random, fields, inner) };
    if (type === "object" && random() < 0.1) properties[type] = { type, enabled: false };
  }
  return properties;
}

function fieldMapping(random, type) {
  const rarely = (options) => (random() < 0.4 ? someOptions(random, options) : {});
  if (type === "text") {
    if (random() < 0.25) return { type };
    const search = rarely({ search_analyzer: ANALYZERS, position_increment_gap: [0, 1, 3] });
    const quote = search.search_analyzer ? rarely({ search_quote_analyzer: ANALYZERS }) : {};
    return { type, analyzer: pick(random, ANALYZERS), ...search, ...quote };
  }
  if (type === "keyword") {
    const normalizer = someOptions(random, { normalizer: ["lowercase", "plain"] });
    return { type, ...normalizer, ...rarely({ ignore_above: [1, 3, 5], null_value: ["Red", "none"] }) };
  }
  if (type === "boolean") return { type, ...rarely({ null_value: [true] }) };
  const malformed = rarely({ ignore_malformed: [true] });
  if (type === "ip" || type === "geo_point") return { type, ...malformed };
  if (type !== "date") return { type, ...malformed, ...rarely({ null_value: [7], coerce: [true, true, false] }) };
  return { type, ...malformed, ...(random() < 0.6 && { format: pick(random, Object.keys(DATES).slice(1)) }) };
}

function objectValue(random, properties) {
  const object = {};
  for (const [key, field] of Object.entries(properties)) {
    if (field.type === "alias" || random() < 0.25) continue;
    const isObject = field.type === "object" || field.type === "nested";
    const one = () => {
      if (random() < 0.04) return null;
      if (random() < 0.002) return isObject ? "red" : { a: 1 };
      return isObject ? objectValue(random, field.properties ?? {}) : valueFor(random, field, 0.04);
    };
    // Only OpenSearch refuses a null in a list of points.
    const list = () => several(random, 0, 3, one).filter((item) => item !== null || field.type !== "geo_point");
    const value = random() < 0.75 ? one() : list();
    if (field.type === "object" && value?.f0 !== undefined && random() < 0.2) object[`${key}.f0`] = value.f0;
    else object[key] = field.type !== "geo_point" && random() < 0.02 ? [[value], one()] : value;
  }
  return object;
}
