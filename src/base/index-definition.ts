import type { JsonObject } from "./json.js";

/** The body of a `PUT /index` request, with presets expanded and rule files read in. */
export interface IndexDefinition {
  readonly settings?: JsonObject;
  readonly mappings?: JsonObject;
}
