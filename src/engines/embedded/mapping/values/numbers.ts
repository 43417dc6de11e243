import { isNumber, type Json } from "../../../../base/json.js";
import { doubleTerm, integerTerm } from "./sortable-terms.js";
import { MalformedValue, pointType, textOf, type ValueType } from "./value-type.js";

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;
const SMALL_INTEGER = /^-?\d{1,15}$/;
const LONGEST_INTEGER = 20;

/** What Java's `Double.parseDouble` reads, or undefined. */
export function parseDouble(text: string): number | undefined {
  const bare = text.trim().replace(/(?<=[\d.])[dDfF]$/, "");
  return DECIMAL.test(bare) || /^[+-]?(?:NaN|Infinity)$/.test(bare) ? Number(bare) : undefined;
}

export function floatType(name: "float" | "double", coerce: boolean): ValueType {
  const termOf = (value: Json): string => {
    const double = typeof value === "number" ? value : requireDouble(textOf(value));
    const number = name === "float" ? Math.fround(double) : double;
    if (!Number.isFinite(number)) throw new MalformedValue(`[${name}] supports only finite values, but got [${value}]`);
    return doubleTerm(number);
  };
  return pointType((value) => (isCoercedNull(value, coerce) ? undefined : termOf(value)), termOf);
}

export function integerType(name: string, bits: number, coerce: boolean): ValueType {
  const limit = 2 ** (bits - 1);
  // Queries read a byte or a short as an integer.
  const read = (value: Json, width = Math.max(bits, 32)): Truncated => {
    const number = truncate(textOf(value), bits === 64);
    if (BigInt.asIntN(width, number.whole) !== number.whole) {
      throw new MalformedValue(`Value [${value}] is out of range for a field of type [${name}]`);
    }
    return number;
  };
  return {
    term(value) {
      if (isCoercedNull(value, coerce)) return undefined;
      const small = typeof value === "string" && SMALL_INTEGER.test(value) ? Number(value) : value;
      if (typeof small === "number" && Number.isSafeInteger(small) && Math.abs(small) < limit)
        return integerTerm(small);
      const { whole, rest } = read(value, bits);
      if (rest !== 0 && !coerce) throw new MalformedValue(`Value [${value}] has a decimal part`);
      return integerTerm(whole);
    },
    span(value) {
      if (requireDouble(String(value)) % 1 !== 0) return undefined;
      const term = integerTerm(read(value).whole);
      return [term, term];
    },
    bound({ value, side, inclusive }) {
      const { whole, rest } = read(value);
      return { term: integerTerm(whole), inclusive: rest === 0 ? inclusive : rest > 0 === (side === "upper") };
    },
  };
}

interface Truncated {
  readonly whole: bigint;
  /** The sign of what was cut off. */
  readonly rest: number;
}

/** A long is read digit by digit, since a double would round it. Smaller types go through a double, as in Java. */
function truncate(text: string, exactly: boolean): Truncated {
  const [, sign, before, after = "", exponent = "0"] = DECIMAL.exec(exactly ? text : String(requireDouble(text))) ?? [];
  if (before === undefined) throw unreadable(text);
  const digits = (before + after).replace(/^0+/, "");
  const point = Math.min(LONGEST_INTEGER, Math.max(0, digits.length - after.length + Number(exponent)));
  const direction = sign === "-" ? -1 : 1;
  return {
    whole: BigInt(direction) * BigInt(digits.slice(0, point).padEnd(point, "0")),
    rest: /[1-9]/.test(digits.slice(point)) ? direction : 0,
  };
}

function isCoercedNull(value: Json, coerce: boolean): boolean {
  if (!coerce && !isNumber(value)) throw new MalformedValue("the value is not a number, and [coerce] is false");
  return value === "";
}

function requireDouble(text: string): number {
  const number = parseDouble(text);
  if (number === undefined) throw unreadable(text);
  return number;
}

function unreadable(text: string): MalformedValue {
  return new MalformedValue(`For input string: "${text}"`);
}
