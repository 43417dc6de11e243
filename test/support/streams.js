import { PassThrough, Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { stringifyJson } from "#dist/base/json.js";
import { jsonLines } from "./onefold.js";

/** Passes records through `lookupPipeline` or `annotatePipeline`, from standard input to standard output. */
export async function passThrough(work, pipeline, records, options = {}) {
  const lines = records.map((record) => `${typeof record === "string" ? record : stringifyJson(record)}\n`);
  const stdout = new PassThrough();
  const written = text(stdout);
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  const summary = await work(pipeline, { stdin: Readable.from([lines.join("")]), stdout, onWarning, ...options });
  stdout.end();
  return { summary, warnings, raw: await written, records: jsonLines(await written) };
}
