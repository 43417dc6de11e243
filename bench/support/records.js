import { createReadStream, createWriteStream, existsSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import ndjson from "ndjson";
import { papers } from "../data/papers.js";
import { people } from "../data/people.js";

const GENERATORS = { people, papers };

export function readRecords(file) {
  return Readable.from(createReadStream(file).pipe(ndjson.parse()));
}

export function writeRecords(file, records) {
  return pipeline(records, ndjson.stringify(), createWriteStream(file));
}

/**
 * A file of `count` records in the run's scratch folder. People come from the `--data` file whose length is nearest
 * above `count`, if there is one: a file of that very length is best, since a part of a shuffled file has few matches.
 */
export async function dataFile({ folder, data }, count, kind = "people") {
  const given = kind === "people" ? data.find(({ records }) => records >= count) : undefined;
  if (given?.records === count) return given.file;
  const file = join(folder, `${kind}-${count}.ndjson`);
  if (!existsSync(file))
    await writeRecords(file, given ? readRecords(given.file).take(count) : GENERATORS[kind](count));
  return file;
}
