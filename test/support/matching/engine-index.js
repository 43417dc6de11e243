import { isObject } from "#dist/base/json.js";
import { EmbeddedEngine } from "#dist/engines/embedded/embedded-engine.js";
import { IndexBuilder } from "#dist/engines/embedded/store/index-builder.js";
import { match, pooled, searchOf } from "../formulas.js";

const FIELD_QUERIES = ["match", "match_phrase", "match_phrase_prefix", "term", "fuzzy", "prefix", "wildcard", "regexp"];

/** The embedded engine behind the face of a `BruteForceIndex`. The first search ends the loading. */
export async function openEngineIndex(definition) {
  const builder = await IndexBuilder.open("cases", definition);
  let engine;
  const find = async (formula, pool) => {
    engine ??= new EmbeddedEngine([builder.finish()]);
    const { hits } = await engine.search(searchOf("cases", formula, { pool }));
    return hits.map(({ id }) => id);
  };
  return {
    add: (id, document) => builder.add(id, document),
    search: (query) => find(match({ field: "", clause: () => query }, "")),
    find,
  };
}

/** The same, but each query's text comes from the pool, as in linking. The engine plans that in another way. */
export async function openPooledIndex(definition) {
  const index = await openEngineIndex(definition);
  return {
    add: index.add,
    search(query) {
      const { matcher, value } = asMatcher(query);
      return index.find(pooled("any", matcher), { any: [value] });
    },
  };
}

/** A matcher and a value that give this query. Where it has no one text, the matcher ignores its value. */
export function asMatcher(query) {
  const [[type, body]] = Object.entries(query);
  if (FIELD_QUERIES.includes(type)) {
    const [[field, options]] = Object.entries(body);
    const key = isObject(options) && ["query", "value"].find((name) => name in options);
    const value = key ? options[key] : options;
    const clause = (text) => ({ [type]: { [field]: key ? { ...options, [key]: text } : text } });
    if (typeof value === "string") return { matcher: { field, clause }, value };
  }
  return { matcher: { field: "", clause: () => query }, value: "unused" };
}
