import { getOwn, isObject, type JsonObject } from "../../base/json.js";

/** The mapping of a field, by its full dotted name: inside objects, as a multi-field or behind an alias. */
export function findField(mappings: JsonObject, name: string): JsonObject | undefined {
  const field = findBelow(mappings, name);
  return field?.type === "alias" ? findBelow(mappings, String(field.path)) : field;
}

function findBelow(parent: JsonObject, name: string): JsonObject | undefined {
  const children = getOwn(parent, "properties") ?? getOwn(parent, "fields");
  for (const [key, child] of Object.entries(isObject(children) ? children : {})) {
    if (!isObject(child)) continue;
    if (key === name) return child;
    const found = name.startsWith(`${key}.`) && findBelow(child, name.slice(key.length + 1));
    if (found) return found;
  }
  return undefined;
}
