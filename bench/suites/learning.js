import { join } from "node:path";
import { measureOnefold, pipelineOf } from "../support/measure.js";
import { dataFile } from "../support/records.js";
import { printRatio, printRows } from "../support/report.js";
import { score } from "../support/score.js";

export const description = "init beside a run, and its model beside the one written by hand";

export async function run(bench) {
  const { records = 1_000_000, folder } = bench;
  const input = await dataFile(bench, records);
  const [out, output] = [join(folder, "learned"), join(folder, "linked.ndjson")];
  const row = async (name, args) => {
    const { seconds, cpuSeconds, peakMb } = await measureOnefold(args);
    return { name, seconds, cpuSeconds, peakMb, ...(args[0] === "run" && (await score(output))) };
  };
  const init = await row("init", ["init", input, "--id", "id", "--ignore", "truth", "--out", out]);
  const learned = await row("run, learned model", ["run", join(out, "pipeline.yaml"), "-o", output]);
  const written = await row("run, written model", ["run", pipelineOf("people"), "-i", input, "-o", output]);
  printRows([init, learned, written]);
  printRatio("time of init / of linking with its model", init.seconds / learned.seconds, { atMost: 1 });
  printRatio("time with the learned model / the written one", learned.seconds / written.seconds, { atMost: 2 });
}
