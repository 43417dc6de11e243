import { isObject, type Json } from "../../../base/json.js";

const KEYS = new Set(["analyzer", "search_analyzer", "search_quote_analyzer"]);

/** Every analyzer that a mapping or a query may name. A name too many does no harm: it is only loaded. */
export function* analyzerNames(json: Json): Generator<string> {
  if (!isObject(json) && !Array.isArray(json)) return;
  for (const [key, value] of Object.entries(json)) {
    if (typeof value === "object") yield* analyzerNames(value);
    else if (KEYS.has(key)) yield String(value);
  }
}
