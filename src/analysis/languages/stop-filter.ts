import type { Json, JsonObject } from "../../base/json.js";
import type { Options } from "../options.js";

/** An analyzer's stop filter. Its `stopwords_case` applies to the user's own words, never to the default ones. */
export function stopFilter(options: Options, defaultWords: Json): JsonObject {
  const ignoreCase = options.boolean("stopwords_case", false) && options.has("stopwords");
  return { type: "stop", stopwords: options.raw("stopwords") ?? defaultWords, ignore_case: ignoreCase };
}
