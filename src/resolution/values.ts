import { isNumber, type Json, type JsonScalar, numberSpelled, type SpelledNumber } from "../base/json.js";
import type { AttributeType } from "../model/entity-model.js";

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?$/;

/** The text of a number as zentity has it: an integer's digits, or a double as Java prints it. */
export function numberText(spelling: string): string | undefined {
  if (INTEGER.test(spelling)) return spelling.length < 16 ? String(Number(spelling)) : String(BigInt(spelling));
  const number = DECIMAL.test(spelling) ? Number(spelling) : Number.NaN;
  if (!Number.isFinite(number)) return undefined;
  if (number === 0) return Object.is(number, -0) ? "-0.0" : "0.0";
  const withFraction = (digits: string): string => (digits.includes(".") ? digits : `${digits}.0`);
  if (Math.abs(number) >= 1e-3 && Math.abs(number) < 1e7) return withFraction(String(number));
  const [digits, exponent] = number.toExponential().split("e");
  return `${withFraction(digits)}E${Number(exponent)}`;
}

/** The text of a value from a request, or undefined if it has the wrong JSON type. */
export function inputText(type: AttributeType, value: Json): string | undefined {
  if (type === "number") return isNumber(value) ? numberText(String(value)) : undefined;
  if (type === "boolean") return typeof value === "boolean" ? String(value) : undefined;
  return typeof value === "string" ? value : undefined;
}

/** The text of a value from a document, coerced as Elasticsearch would. Undefined if it cannot be of that type. */
export function coercedText(type: AttributeType, value: Exclude<JsonScalar, null>): string | undefined {
  const text = String(value);
  if (type === "number") return numberText(text.trim());
  return type !== "boolean" || text === "true" || text === "false" ? text : undefined;
}

export function valueJson(type: AttributeType, text: string): string | boolean | number | SpelledNumber {
  if (type === "number") return numberSpelled(text);
  return type === "boolean" ? text === "true" : text;
}
