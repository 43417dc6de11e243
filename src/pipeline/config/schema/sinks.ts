import { z } from "zod";
import { fileSinkOptions } from "../../../sinks/file/file-options.js";
import { name } from "./common.js";

const fileSink = z.strictObject({
  file: name.describe("A file, or - for standard output."),
  ...fileSinkOptions,
});

const indexSink = z.strictObject({
  index: name.describe("An index of the cluster, to which whole documents are written by Bulk."),
});

const sink = z.union([fileSink, indexSink]);

export const sinks = z
  .array(sink)
  .min(1)
  .prefault([{ file: "-" }])
  .describe("Where the records go, as a list: [{ file: linked.ndjson }, { index: linked }].");

export type SinkConfig = z.output<typeof sink>;
