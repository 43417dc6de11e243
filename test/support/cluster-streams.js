import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { bulkSink } from "#dist/sinks/index/bulk-sink.js";
import { indexSource } from "#dist/sources/index/index-source.js";

/** An object of `count` documents by ID: `0`, `1` and so on. */
export function numbered(count, documentOf = (n) => ({ n })) {
  return Object.fromEntries(Array.from({ length: count }, (_, n) => [n, documentOf(n)]));
}

export async function readRecords(connection, options) {
  return (await indexSource(connection, options).toArray()).flat();
}

/** Writes `[id, document]` pairs through the Bulk sink, fifty at a time, and returns the dead letters. */
export async function writeRecords(connection, index, entries, options = {}) {
  const records = entries.map(([id, document]) => ({ index: "people", id, json: JSON.stringify(document) }));
  const chunks = Array.from({ length: Math.ceil(records.length / 50) }, (_, at) =>
    records.slice(at * 50, at * 50 + 50),
  );
  const letters = [];
  const sink = bulkSink(connection, { index, onDeadLetter: (letter) => letters.push(letter), ...options });
  await pipeline(Readable.from(chunks), sink);
  return letters;
}

export function sortedIds(hits) {
  return hits.map(({ id }) => id).sort();
}
