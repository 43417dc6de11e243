import { isObject, type Json, type JsonScalar } from "../base/json.js";

/** A dotted field name, with each run of its parts joined ahead of time: `keys[i][n]` has n + 1 parts from part i. */
export type FieldPath = readonly (readonly string[])[];

export function fieldPath(name: string): FieldPath {
  const parts = name.split(".");
  return parts.map((_, from) => parts.slice(from).map((_part, more) => parts.slice(from, from + more + 1).join(".")));
}

/**
 * Adds the scalars under a field to `found`, through objects, arrays and keys that hold dots. A scalar counts even when
 * parts are left over, which is how the multi-field `email.raw` reads `email`.
 */
export function readField(node: Json, path: FieldPath, found: JsonScalar[], part = 0): void {
  if (Array.isArray(node)) for (const item of node) readField(item, path, found, part);
  else if (!isObject(node)) found.push(node);
  else if (part < path.length) {
    const keys = path[part];
    for (let more = 0; more < keys.length; more++) {
      if (Object.hasOwn(node, keys[more])) readField(node[keys[more]], path, found, part + more + 1);
    }
  }
}
