import type { TimeZone } from "../../../../base/dates/time-zone.js";
import { isObject, type Json, type JsonScalar } from "../../../../base/json.js";

export type Scalar = Exclude<JsonScalar, null>;

/** A value that its field cannot read. The message may quote it. */
export class MalformedValue extends Error {}

export interface Bound {
  readonly term: string;
  readonly inclusive: boolean;
}

/** One end of a `range` query. */
export interface Limit {
  readonly value: Scalar;
  readonly side: "lower" | "upper";
  readonly inclusive: boolean;
  readonly format?: string;
  readonly zone?: TimeZone;
}

/** How the values of a field that is not text become terms. Every method throws a `MalformedValue`. */
export interface ValueType {
  /** The term of a document's value, or undefined where the value counts as null. */
  term(value: Json): string | undefined;
  /** The first and the last term that a query's value stands for, or undefined where it can equal none. */
  span(value: Scalar): readonly [string, string] | undefined;
  bound(limit: Limit): Bound;
}

export function textOf(value: Json): string {
  if (isObject(value) || Array.isArray(value)) throw new MalformedValue("expected a value, but found an object");
  return String(value);
}

/** A type whose queries read a value just as its documents do. */
export function pointType(term: ValueType["term"], queryTerm: (value: Scalar) => string): ValueType {
  return {
    term,
    span(value) {
      const only = queryTerm(value);
      return [only, only];
    },
    bound: ({ value, inclusive }) => ({ term: queryTerm(value), inclusive }),
  };
}
