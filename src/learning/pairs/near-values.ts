import type { TermList } from "../comparing/analyzed-columns.js";
import type { RecordPair } from "./record-pair.js";

const LONGEST_VALUE = 48;
/** In a larger group, each record is paired with this many of the next. */
const MOST_PARTNERS = 8;
const BASE = 0x01000193;

/**
 * The pairs whose values are equal or one typo apart. Two such values are equal once a character is dropped from one
 * or both, so sorting the hashes of all shortened values brings them together.
 */
export function* nearValues(wholes: readonly TermList[], texts: readonly string[]): Generator<RecordPair> {
  const values = wholes.map(([term]) => (term === undefined ? "" : texts[term].slice(0, LONGEST_VALUE)));
  const entries = new Float64Array(values.reduce((count, { length }) => count + length + 1, 0));
  const span = 2 ** Math.ceil(Math.log2(values.length));
  let count = 0;
  for (const [record, value] of values.entries()) {
    if (value !== "") for (const hash of shortenedHashes(value)) entries[count++] = hash * span + record;
  }
  const sorted = entries.subarray(0, count).sort();
  for (let at = 0; at < count; at++) {
    const record = sorted[at] % span;
    const groupEnd = sorted[at] - record + span;
    for (let next = at + 1; next <= at + MOST_PARTNERS && sorted[next] < groupEnd; next++) {
      yield [record, sorted[next] % span];
    }
  }
}

/** Of the text itself, and of the text without each of its characters. */
function shortenedHashes(text: string): number[] {
  const prefixes = [0];
  for (let at = 0; at < text.length; at++) prefixes.push((Math.imul(prefixes[at], BASE) + text.charCodeAt(at)) | 0);
  const hashes = [prefixes[text.length] >>> 0];
  for (let at = text.length - 1, suffix = 0, power = 1; at >= 0; at--, power = Math.imul(power, BASE)) {
    hashes.push((Math.imul(prefixes[at], power) + suffix) >>> 0);
    suffix = (suffix + Math.imul(text.charCodeAt(at), power)) | 0;
  }
  return hashes;
}
