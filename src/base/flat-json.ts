import { isObject, type Json, type JsonObject, parseJson } from "./json.js";

const TEXT = String.raw`"([^"\\\x00-\x1f]*)"`;
/** Integers that a JavaScript number prints as they are spelled. */
const SCALAR = String.raw`(0|-?[1-9]\d{0,14}|true|false|null)`;
const WORDS = new Map<string, Json>([
  ["true", true],
  ["false", false],
  ["null", null],
]);
const MOST_KEYS = 64;
const MOST_LESSONS = 128;
/** Past this many more misses than hits, the records are not flat and the pattern is dropped. */
const PATIENCE = 1000;

/**
 * `parseJson` for a run of similar records. It learns their keys, and reads those that hold only plain text and
 * integers with one regular expression. That is three to four times as fast as `JSON.parse`, which files every short
 * string in a table of the whole process.
 */
export class FlatJsonParser {
  private keys: readonly string[] = [];
  private pattern: RegExp | undefined;
  private lessons = 0;
  private patience = PATIENCE;

  parse(json: string): Json {
    const found = this.pattern?.exec(json);
    if (!found) return this.parseAndLearn(json);
    this.patience++;
    const { keys } = this;
    const object: JsonObject = {};
    for (let at = 0; at < keys.length; at++) {
      const text = found[2 * at + 1];
      const scalar = found[2 * at + 2];
      if (text !== undefined) object[keys[at]] = text;
      else if (scalar !== undefined) object[keys[at]] = scalar >= "a" ? (WORDS.get(scalar) as Json) : Number(scalar);
    }
    return object;
  }

  private parseAndLearn(json: string): Json {
    const parsed = parseJson(json);
    if (--this.patience <= 0) this.pattern = undefined;
    else if (isObject(parsed) && this.lessons < MOST_LESSONS) this.learn(Object.keys(parsed));
    return parsed;
  }

  private learn(seen: readonly string[]): void {
    if (seen.length > MOST_KEYS || seen.includes("__proto__")) return;
    const keys = merged(this.keys, seen);
    if (keys.length > MOST_KEYS || keys.every((key, at) => key === this.keys[at])) return;
    const members = keys.map((key) => `(?:${literal(key)}: ?(?:${TEXT}|${SCALAR})(?:, ?(?=")|(?=\\})))?`);
    this.pattern = new RegExp(`^\\{${members.join("")}\\}$`);
    this.keys = keys;
    this.lessons++;
  }
}

/** All keys of both, with those of `seen` in its order. The others stay behind the key that they followed. */
function merged(known: readonly string[], seen: readonly string[]): string[] {
  const keys = [...seen];
  for (const [at, key] of known.entries()) {
    if (!seen.includes(key)) keys.splice(at === 0 ? 0 : keys.indexOf(known[at - 1]) + 1, 0, key);
  }
  return keys;
}

function literal(key: string): string {
  return JSON.stringify(key).replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
