import { type JsonObject, stringifyJson } from "../base/json.js";
import { compareUnits } from "../base/text.js";
import type { Params } from "./entity-model.js";

/** Each param as text, sorted by name: a string stays as it is, and anything else becomes its compact JSON. */
export function toParams(json: JsonObject): Params {
  const entries = Object.entries(json).sort(([a], [b]) => compareUnits(a, b));
  return new Map(entries.map(([name, value]) => [name, typeof value === "string" ? value : stringifyJson(value)]));
}
