import type { KeyPath } from "../base/errors.js";
import { getOwn, isObject, type Json, type JsonObject } from "../base/json.js";
import type { EntityModel } from "../model/entity-model.js";
import {
  type AttributeInput,
  invalidInput,
  notInModel,
  parseAttributeInputs,
  refuseUnknownKeys,
} from "./attribute-inputs.js";

export interface Scope {
  /** The indices and resolvers that remain. */
  readonly indices: ReadonlySet<string>;
  readonly resolvers: ReadonlySet<string>;
  /** A document must match every one of these values, in every field with a matcher. */
  readonly include: ReadonlyMap<string, AttributeInput>;
  /** A document must match none of these. */
  readonly exclude: ReadonlyMap<string, AttributeInput>;
}

export function parseScope(json: Json | undefined, model: EntityModel): Scope {
  const scope = section(json, ["scope"], ["include", "exclude"]);
  const [include, exclude] = ["include", "exclude"].map((side) =>
    section(getOwn(scope, side), ["scope", side], ["attributes", "indices", "resolvers"]),
  );
  const remaining = (kind: "indices" | "resolvers"): Set<string> => {
    const all = new Set(model[kind].keys());
    const included = namesIn(getOwn(include, kind), ["scope", "include", kind], all);
    const kept = included.length > 0 ? new Set(included) : all;
    for (const name of namesIn(getOwn(exclude, kind), ["scope", "exclude", kind], kept)) kept.delete(name);
    return kept;
  };
  const attributes = (side: JsonObject, name: string): Map<string, AttributeInput> => {
    const path = ["scope", name, "attributes"];
    return parseAttributeInputs(section(getOwn(side, "attributes"), path), model, path);
  };
  return {
    indices: remaining("indices"),
    resolvers: remaining("resolvers"),
    include: attributes(include, "include"),
    exclude: attributes(exclude, "exclude"),
  };
}

function section(json: Json | undefined, path: KeyPath, keys?: readonly string[]): JsonObject {
  if (json === undefined || json === null) return {};
  if (!isObject(json)) throw invalidInput(path, "must be an object");
  if (keys) refuseUnknownKeys(json, keys, path);
  return json;
}

function namesIn(json: Json | undefined, path: KeyPath, known: ReadonlySet<string>): string[] {
  if (json === undefined || json === null) return [];
  return (Array.isArray(json) ? json : [json]).map((name) => {
    if (typeof name !== "string" || name === "") throw invalidInput(path, "must be a name or an array of names");
    if (!known.has(name)) throw notInModel([...path, name], known);
    return name;
  });
}
