import type { JsonObject } from "../../base/json.js";

/** Components in order, each under a name that `explain` will show. */
export type Steps = Readonly<Record<string, JsonObject>>;

export interface Preset {
  readonly charFilters: Steps;
  readonly tokenizer: JsonObject;
  readonly filters: Steps;
}
