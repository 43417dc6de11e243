// Answers of the zentity 1.8.3 plugin to invented data. Each world has indices, a model, the `exchanges` of one client
// with the REST API, and `groups`: a label for each record, made from one plugin job per record.
import { readFileSync } from "node:fs";
import { parseJson, stringifyJson } from "#dist/base/json.js";

export const pluginWorlds = readFileSync(new URL("../fixtures/plugin-answers.ndjson", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map(parseJson)
  .map((world) => ({ ...world, resolution: { plugin_quirks: world.plugin_quirks } }));

/** Hits as they are recorded: the order inside a hop is free, and scores may differ in their last digits. */
export function comparableHits(hits) {
  const rounded = JSON.parse(stringifyJson(hits), (key, value) =>
    /^_?score$/.test(key) && value !== null ? Number(value.toFixed(8)) : value,
  );
  const order = (hit) => `${String(hit._hop).padStart(4, "0")} ${hit._index} ${hit._id}`;
  return rounded.sort((a, b) => (order(a) < order(b) ? -1 : 1));
}
