import { join } from "node:path";
import { measure, median, ONEFOLD, ROOT } from "../support/measure.js";
import { printRatio, printRows } from "../support/report.js";

export const description = "Linking the sample, beside a Node that does nothing";

const RUNS = 11;
/** Reading extra certificates would slow both down, and so flatter the ratio. */
const PLAIN = { env: { NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined } };

export async function run({ folder }) {
  const commands = {
    "node -e 0": ["-e", "0"],
    "onefold --help": [ONEFOLD, "--help"],
    "onefold run": [ONEFOLD, "run", join(ROOT, "pipelines/customers.yaml"), "-o", join(folder, "sample.ndjson")],
  };
  const rows = Object.keys(commands).map((name) => ({ name, times: [] }));
  for (let round = 0; round < RUNS; round++) {
    for (const { name, times } of rows) times.push((await measure(process.execPath, commands[name], PLAIN)).seconds);
  }
  const medians = rows.map(({ name, times }) => ({ name, milliseconds: Math.round(median(times) * 1000) }));
  printRows(medians);
  printRatio("the sample / node -e 0", medians[2].milliseconds / medians[0].milliseconds, { atMost: 15 });
}
