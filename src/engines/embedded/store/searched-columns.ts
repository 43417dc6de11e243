import { isObject, type Json } from "../../../base/json.js";
import type { FieldMatcher } from "../../engine.js";
import type { IndexMapping } from "../mapping/index-mapping.js";
import type { Column } from "../mapping/mapped-field.js";

const VALUE = "\ufdd0";
/** Under these a clause names fields by pattern or by default, so it may read any. */
const OPEN_ENDED = new Set(["multi_match", "field", "fields"]);

/** Tells the columns that the matchers, or an `exists` on one of `fields`, could read. The rest need not be loaded. */
export function searchedColumns(
  matchers: readonly FieldMatcher[],
  fields: readonly string[],
): (column: Column, mapping: IndexMapping) => boolean {
  const keys = matchers.flatMap((matcher) => [matcher.field, ...keysIn(matcher.clause(VALUE))]);
  if (keys.some((key) => OPEN_ENDED.has(key) || key.includes(VALUE))) return () => true;
  const names = [...new Set([...keys, ...fields])];
  return (column, mapping) =>
    names.some((name) => mapping.field(name)?.column === column || column.name.startsWith(`${name}.`));
}

function keysIn(json: Json): string[] {
  if (Array.isArray(json)) return json.flatMap(keysIn);
  return isObject(json) ? Object.entries(json).flatMap(([key, member]) => [key, ...keysIn(member)]) : [];
}
