import { ConfigError, type KeyPath } from "../base/errors.js";
import { getOwn, isObject, type Json, type JsonObject } from "../base/json.js";
import { compareUnits, isBlank } from "../base/text.js";
import type { Attribute, EntityModel, Params } from "../model/entity-model.js";
import { toParams } from "../model/params.js";
import { inputText } from "./values.js";

export interface AttributeInput {
  /** Sorted, without repeats or blanks. */
  readonly values: readonly string[];
  readonly params: Params;
}

export function invalidInput(path: KeyPath, what: string, fix?: string): ConfigError {
  const subject = path.length === 0 ? "the request" : `'${path.join(".")}'`;
  return new ConfigError([{ code: "invalid-input", message: `${subject} ${what}`, path, fix }]);
}

export function refuseUnknownKeys(object: JsonObject, known: readonly string[], path: KeyPath): void {
  const unknown = Object.keys(object).find((key) => !known.includes(key));
  if (unknown !== undefined) throw invalidInput([...path, unknown], "is not a known key", `use ${known.join(", ")}.`);
}

export function notInModel(path: KeyPath, known: Iterable<string>): ConfigError {
  return invalidInput(path, "is not in the entity model", `use one of ${[...known].join(", ")}.`);
}

/** Reads attributes in the short form, `["a"]`, or the long one, `{ "values": ["a"], "params": {} }`. */
export function parseAttributeInputs(json: JsonObject, model: EntityModel, path: KeyPath): Map<string, AttributeInput> {
  return new Map(
    Object.keys(json)
      .sort(compareUnits)
      .map((name) => {
        const attribute = model.attributes.get(name);
        if (attribute === undefined) throw notInModel([...path, name], model.attributes.keys());
        return [name, parseAttributeInput(json[name], attribute, [...path, name])];
      }),
  );
}

function parseAttributeInput(json: Json, attribute: Attribute, path: KeyPath): AttributeInput {
  const long = json === null ? {} : Array.isArray(json) ? { values: json } : json;
  if (!isObject(long)) throw invalidInput(path, "must be an array or an object", "put the value in an array.");
  const { values = [], params = {} } = { values: getOwn(long, "values"), params: getOwn(long, "params") };
  if (!Array.isArray(values)) throw invalidInput([...path, "values"], "must be an array");
  if (!isObject(params)) throw invalidInput([...path, "params"], "must be an object");
  const texts = values.flatMap((value) => {
    const text = value === null ? "" : inputText(attribute.type, value);
    if (text === undefined) throw invalidInput(path, `must hold values of the type ${attribute.type}`);
    return isBlank(text) ? [] : [text];
  });
  return { values: [...new Set(texts)].sort(compareUnits), params: toParams(params) };
}
