import { join } from "node:path";
import { measureOnefold, pipelineOf } from "../support/measure.js";
import { dataFile } from "../support/records.js";
import { printRatio, printRows } from "../support/report.js";
import { score } from "../support/score.js";

export const description = "Models of other shapes: exact keys only, and long fuzzy titles";

const SHAPES = [
  { model: "keys", kind: "people" },
  { model: "titles", kind: "papers" },
];

export async function run(bench) {
  const { records = 1_000_000, folder } = bench;
  const output = join(folder, "linked.ndjson");
  for (const { model, kind } of SHAPES) {
    const rows = [];
    for (const count of [Math.round(records / 10), records]) {
      const input = await dataFile(bench, count, kind);
      const { seconds, cpuSeconds, peakMb } = await measureOnefold([
        "run",
        pipelineOf(model),
        "-i",
        input,
        "-o",
        output,
      ]);
      rows.push({ model, seconds, cpuSeconds, peakMb, ...(await score(output)) });
    }
    printRows(rows);
    printRatio("time for ten times the records", rows[1].seconds / rows[0].seconds, { atMost: 15 });
    console.log();
  }
}
