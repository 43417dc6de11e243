import type { JsonScalar } from "../base/json.js";
import { isBlank } from "../base/text.js";
import type { Attribute } from "../model/entity-model.js";
import { coercedText } from "./values.js";

export type IgnoreValues = Readonly<Record<string, readonly JsonScalar[]>>;

/** Tells the texts that are no value of an attribute: blank ones, and listed ones whatever their case and padding. */
export function noValueTest(attribute: Attribute, ignoreValues: IgnoreValues | undefined): (text: string) => boolean {
  const listed = ignoreValues && Object.hasOwn(ignoreValues, attribute.name) ? ignoreValues[attribute.name] : [];
  if (listed.length === 0) return isBlank;
  const fold = (text: string): string => text.trim().toLowerCase();
  const ignored = new Set(
    listed
      .flatMap((value) => (value === null ? [] : [String(value), coercedText(attribute.type, value) ?? ""]))
      .map(fold),
  );
  return (text) => isBlank(text) || ignored.has(fold(text));
}
