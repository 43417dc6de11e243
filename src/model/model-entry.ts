import type { KeyPath, Problem } from "../base/errors.js";
import { getOwn, isNumber, isObject, type Json, type JsonObject } from "../base/json.js";
import { didYouMean } from "../base/nearest-name.js";
import { isBlank } from "../base/text.js";

/** What a key takes. `read` gives undefined for anything else. */
export interface Shape<T> {
  readonly expected: string;
  readonly example: string;
  read(value: Json): T | undefined;
}

export const OBJECT: Shape<JsonObject> = {
  expected: "an object",
  example: "{}",
  read: (value) => (isObject(value) ? value : undefined),
};

export const FRACTION: Shape<number> = {
  expected: "a number from 0 to 1",
  example: "0.9",
  read: (value) => (isNumber(value) && Number(value) >= 0 && Number(value) <= 1 ? Number(value) : undefined),
};

export const WHOLE_NUMBER: Shape<number> = {
  expected: "a whole number",
  example: "1",
  read: (value) => (isNumber(value) && Number.isInteger(Number(value)) ? Number(value) : undefined),
};

export const NAME: Shape<string> = {
  expected: "a name that is not blank",
  example: '"name"',
  read: (value) => (typeof value === "string" && !isBlank(value) ? value : undefined),
};

/** One object of an entity model. Reading it notes each mistake and goes on, so that all are found at once. */
export class ModelEntry {
  private readonly json: JsonObject | undefined;

  constructor(
    json: Json,
    readonly path: KeyPath,
    private readonly problems: Problem[],
  ) {
    this.json = this.check(json, path, OBJECT);
  }

  allowOnly(keys: readonly string[]): void {
    for (const key of Object.keys(this.json ?? {})) if (!keys.includes(key)) this.refuseKey(key, keys);
  }

  refuseKey(key: string, keys: readonly string[]): void {
    const path = [...this.path, key];
    const fix = didYouMean(key, keys, "The keys allowed here are");
    this.problems.push({ code: "unknown-key", message: `${subjectOf(path)} is not a known key`, path, fix });
  }

  required<T>(key: string, shape: Shape<T>): T | undefined {
    if (this.json && !Object.hasOwn(this.json, key)) {
      const message = `${subjectOf(this.path)} lacks "${key}"`;
      this.problems.push({ code: "missing-key", message, path: this.path, fix: `add "${key}": ${shape.example}.` });
    }
    return this.optional(key, shape);
  }

  optional<T>(key: string, shape: Shape<T>): T | undefined {
    const value = this.json && getOwn(this.json, key);
    return value === undefined ? undefined : this.check(value, [...this.path, key], shape);
  }

  /** An optional key for which `null` is the same as leaving it out. */
  nullable<T>(key: string, shape: Shape<T>): T | undefined {
    return this.json && getOwn(this.json, key) === null ? undefined : this.optional(key, shape);
  }

  private check<T>(value: Json, path: KeyPath, shape: Shape<T>): T | undefined {
    const read = shape.read(value);
    if (read !== undefined) return read;
    const message = `${subjectOf(path)} must be ${shape.expected}`;
    this.problems.push({ code: "invalid-value", message, path, fix: `write it like ${shape.example}.` });
    return undefined;
  }
}

export function subjectOf(path: KeyPath): string {
  return path.length === 0 ? "the entity model" : `"${path.join(".")}"`;
}
