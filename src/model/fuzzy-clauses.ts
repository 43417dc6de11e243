import { getOwn, isObject, type Json, type JsonObject } from "../base/json.js";

/** The keys under which a compound query holds other queries. */
const INNER_QUERIES = new Set(["must", "should", "filter", "must_not", "query", "queries", "positive", "negative"]);
/** Apart from `must_not`, these match more whenever a query inside them does. */
const ADDING_COMPOUNDS = new Set(["bool", "constant_score", "dis_max", "nested"]);
const EVERY_VARIANT = "constant_score";

/**
 * A cluster keeps the 50 best variants of a fuzzy token, so a match would depend on shards and on unrelated records.
 * This asks for every variant, except where the clause sets `max_expansions` or a rewrite itself.
 */
export function liftFuzzyCut(clause: JsonObject): JsonObject {
  return mapMembers(clause, (type, body) => {
    if (!isObject(body)) return body;
    switch (type) {
      case "fuzzy":
        return mapMembers(body, (_field, query) => withRewrite(isObject(query) ? query : { value: query }, "rewrite"));
      case "match":
      case "match_bool_prefix":
        return mapMembers(body, (_field, query) => (isObject(query) ? liftIfFuzzy(query) : query));
      case "multi_match":
        return liftIfFuzzy(body);
      case "query_string":
        return "fuzzy_max_expansions" in body ? body : withRewrite(body, "fuzzy_rewrite");
      default:
        return mapMembers(body, (key, inner) => (INNER_QUERIES.has(key) ? liftInside(inner) : inner));
    }
  });
}

/** A clause that matches only documents that this one does: its fuzzy queries, where they add matches, allow no edits. */
export function allowNoEdits(clause: JsonObject): JsonObject {
  const exact = (options: Json): Json => (isObject(options) ? { ...options, fuzziness: 0 } : options);
  const exactIfFuzzy = (options: Json): Json =>
    isObject(options) && "fuzziness" in options ? exact(options) : options;
  const inside = (inner: Json): Json =>
    Array.isArray(inner) ? inner.map(inside) : isObject(inner) ? allowNoEdits(inner) : inner;
  return mapMembers(clause, (type, body) => {
    if (!isObject(body)) return body;
    if (type === "fuzzy") return mapMembers(body, (_field, query) => exact(query));
    if (type === "match") return mapMembers(body, (_field, query) => exactIfFuzzy(query));
    if (type === "multi_match") return exactIfFuzzy(body);
    return ADDING_COMPOUNDS.has(type)
      ? mapMembers(body, (key, inner) => (key !== "must_not" && INNER_QUERIES.has(key) ? inside(inner) : inner))
      : body;
  });
}

/** The most edits that a clause's options allow. */
export function mostEdits(clause: JsonObject): number {
  const options = [...JSON.stringify(clause).matchAll(/"fuzziness":"?(.)/g)];
  return Math.max(0, ...options.map(([, first]) => (first === "0" || first === "1" ? Number(first) : 2)));
}

function liftInside(inner: Json): Json {
  if (Array.isArray(inner)) return inner.map(liftInside);
  return isObject(inner) ? liftFuzzyCut(inner) : inner;
}

function liftIfFuzzy(options: JsonObject): JsonObject {
  return getOwn(options, "fuzziness") === undefined ? options : withRewrite(options, "fuzzy_rewrite");
}

function withRewrite(options: JsonObject, key: string): JsonObject {
  return key in options || "max_expansions" in options ? options : { ...options, [key]: EVERY_VARIANT };
}

function mapMembers(object: JsonObject, change: (key: string, member: Json) => Json): JsonObject {
  return Object.fromEntries(Object.entries(object).map(([key, member]) => [key, change(key, member)]));
}
