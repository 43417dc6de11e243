import type { JsonObject } from "../base/json.js";

export type AttributeType = "string" | "number" | "boolean" | "date";

/** Each param as the text that a template receives. */
export type Params = ReadonlyMap<string, string>;

export interface Attribute {
  readonly name: string;
  readonly type: AttributeType;
  readonly params: Params;
  readonly score?: number;
}

export interface Resolver {
  readonly name: string;
  /** Sorted, without repeats. */
  readonly attributes: readonly string[];
  readonly weight: number;
}

export interface Matcher {
  readonly name: string;
  readonly clause: JsonObject;
  readonly params: Params;
  readonly quality?: number;
}

export interface IndexField {
  readonly name: string;
  readonly attribute: string;
  readonly matcher?: string;
  readonly quality?: number;
}

export interface ModelIndex {
  readonly name: string;
  /** Sorted by name. */
  readonly fields: readonly IndexField[];
}

/** A zentity entity model. Every map is sorted by name. As in zentity, a reference may name nothing. */
export interface EntityModel {
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly resolvers: ReadonlyMap<string, Resolver>;
  readonly matchers: ReadonlyMap<string, Matcher>;
  readonly indices: ReadonlyMap<string, ModelIndex>;
  /** The model as it was written. */
  readonly json: JsonObject;
}
