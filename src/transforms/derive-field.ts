import { getOwn, isObject, type Json, type JsonObject, parseJson } from "../base/json.js";
import { elementsOf, membersOf, replaceSpans, withMember } from "../base/json-text.js";
import type { SourceRecord } from "../base/records.js";

export interface FieldValues {
  /** The field's scalars as text, in the order written. */
  readonly texts: string[];
  /** Whether they stood in a list, even one of a single value. */
  listed: boolean;
}

/** Makes one field from another. Both names are split at their dots. */
export interface Derivation {
  readonly from: readonly string[];
  readonly into: readonly string[];
  derive(values: FieldValues): Json;
}

/** The values under a dotted name, through objects, arrays and keys that hold dots. */
export function valuesAt(node: Json, parts: readonly string[]): FieldValues {
  const values = { texts: [], listed: false };
  collect(node, parts, values);
  return values;
}

function collect(node: Json | undefined, parts: readonly string[], values: FieldValues): void {
  if (Array.isArray(node)) {
    values.listed = true;
    for (const item of node) collect(item, parts, values);
  } else if (isObject(node)) {
    for (let taken = 1; taken <= parts.length; taken++) collectUnder(node, parts, taken, values);
  } else if (node !== undefined && node !== null && parts.length === 0) values.texts.push(String(node));
}

function collectUnder(object: JsonObject, parts: readonly string[], taken: number, values: FieldValues): void {
  collect(getOwn(object, keyOf(parts, taken)), parts.slice(taken), values);
}

function keyOf(parts: readonly string[], taken: number): string {
  return taken === 1 ? parts[0] : parts.slice(0, taken).join(".");
}

/** A record without a value in the field stays as it is. So does the rest of a record's text. */
export function deriveField(record: SourceRecord, derivation: Derivation): SourceRecord {
  const values = valuesAt(record.document, derivation.from);
  if (values.texts.length === 0) return record;
  if (derivation.into.length > 1) {
    const json = deriveInText(record.json, derivation);
    return { ...record, json, document: parseJson(json) as JsonObject };
  }
  const [key] = derivation.into;
  const derived = derivation.derive(values);
  const document = { ...record.document, [key]: derived };
  return { ...record, json: withMember(record.json, key, JSON.stringify(derived)), document };
}

/** Where both names start alike, each object under that shared start gets a result of its own. */
function deriveInText(json: string, { from, into, derive }: Derivation): string {
  if (json.startsWith("[")) {
    return replaceSpans(json, elementsOf(json), (element) => deriveInText(element, { from, into, derive }));
  }
  const object = parseJson(json);
  if (!isObject(object)) return json;
  let result = json;
  const values = { texts: [], listed: false };
  for (let taken = 1; taken <= from.length; taken++) {
    const isShared = taken < Math.min(from.length, into.length) && keyOf(from, taken) === keyOf(into, taken);
    const below = { from: from.slice(taken), into: into.slice(taken), derive };
    if (isShared) result = editMember(result, keyOf(from, taken), (inner) => deriveInText(inner, below));
    else collectUnder(object, from, taken, values);
  }
  return values.texts.length === 0 ? result : withNested(result, into, JSON.stringify(derive(values)));
}

function withNested(json: string, parts: readonly string[], valueJson: string): string {
  const object = parseJson(json) as JsonObject;
  const [first, ...rest] = parts;
  const wholeName = parts.join(".");
  if (rest.length === 0 || Object.hasOwn(object, wholeName)) return withMember(json, wholeName, valueJson);
  const parent = getOwn(object, first);
  if (isObject(parent)) return editMember(json, first, (inner) => withNested(inner, rest, valueJson));
  // A dotted key overwrites no value that is in the way, and suits a record whose other keys are dotted.
  const staysFlat = parent !== undefined || Object.keys(object).some((key) => key.startsWith(`${first}.`));
  return staysFlat
    ? withMember(json, wholeName, valueJson)
    : withMember(json, first, withNested("{}", rest, valueJson));
}

function editMember(json: string, key: string, edit: (valueJson: string) => string): string {
  // Of a repeated key, the last one counts.
  const member = membersOf(json).findLast((found) => found.key === key);
  return member ? replaceSpans(json, [member], edit) : json;
}
