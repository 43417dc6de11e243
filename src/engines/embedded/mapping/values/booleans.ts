import type { Json } from "../../../../base/json.js";
import { MalformedValue, pointType, textOf } from "./value-type.js";

export const BOOLEAN_TYPE = pointType((value) => termOf(value === "" ? false : value), termOf);

function termOf(value: Json): string {
  const text = textOf(value);
  if (text === "true" || text === "false") return text;
  throw new MalformedValue(`Failed to parse value [${text}] as only [true] or [false] are allowed.`);
}
