import { RecordError } from "../../../base/errors.js";
import { isObject, type Json, stringifyJson } from "../../../base/json.js";
import type { Field } from "./field.js";
import { MalformedValue, textOf } from "./values/value-type.js";

const LONGEST_TERM_BYTES = 32_766;
const PREVIEW_LENGTH = 100;
const DYNAMIC_ADVICE =
  ". The field's first value gave it that type; map it in the index's definition to choose another";

/** No analyzer makes an immense term of a shorter text, so only longer ones are analyzed to find out. */
export const SURELY_SHORT = 2048;

/** A cluster's refusal of a document. */
export function rejection(message: string, type = "mapper_parsing_exception"): RecordError {
  return new RecordError(type, message);
}

/** What a field's column keeps of one value of a document, if anything. A dynamic field was in no definition. */
export function rawValueOf(field: Field, value: Json, isDynamic = false): string | undefined {
  const { values, nullValue } = field;
  try {
    const raw = value === null ? undefined : values ? values.term(value) : textOf(value);
    if (raw !== undefined || nullValue === undefined) return raw;
    return values ? values.term(nullValue) : textOf(nullValue);
  } catch (error) {
    if (!(error instanceof MalformedValue)) throw error;
    if (field.ignoresMalformed && (!isObject(value) || field.type === "geo_point")) return undefined;
    const preview = (typeof value === "string" ? value : stringifyJson(value)).slice(0, PREVIEW_LENGTH);
    throw rejection(
      `failed to parse field [${field.name}] of type [${field.type}]. Preview of field's value: '${preview}': ${error.message}${isDynamic ? DYNAMIC_ADVICE : ""}`,
    );
  }
}

export function refuseImmenseTerms(field: Field, raw: string): void {
  if (!field.index(raw)?.tokens.some(({ text }) => Buffer.byteLength(text) > LONGEST_TERM_BYTES)) return;
  throw rejection(
    `Document contains at least one immense term in field="${field.name}" (whose UTF8 encoding is longer than the max length ${LONGEST_TERM_BYTES})`,
    "illegal_argument_exception",
  );
}
