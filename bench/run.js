import { readdirSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { availableParallelism, tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { withServer } from "../scripts/cluster/servers.js";
import { readRecords } from "./support/records.js";

// A suite exports a `description`, `needsCluster` if it does, and `run({ folder, data, records, url, python })`.
const SUITES = new Map();
for (const file of readdirSync(join(import.meta.dirname, "suites"))) {
  SUITES.set(basename(file, ".js"), await import(`./suites/${file}`));
}

const USAGE = `usage: npm run bench -- [SUITE]... [--records N] [--data FILE]... [--url URL] [--python PATH]

  --records  how many records, in place of each suite's own number
  --data     NDJSON people in place of generated ones; give it once for each size
  --url      the OpenSearch to use; without it one is started, which needs Java and Maven
  --python   the Python that has Splink

Suites (the default is all):
${[...SUITES].map(([name, { description }]) => `  ${name.padEnd(12)} ${description}`).join("\n")}`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    records: { type: "string" },
    data: { type: "string", multiple: true, default: [] },
    url: { type: "string" },
    python: { type: "string", default: "python3" },
    help: { type: "boolean" },
  },
});
if (values.help || positionals.some((name) => !SUITES.has(name)) || !/^\d+$/.test(values.records ?? "0")) {
  console.error(USAGE);
  process.exit(values.help ? 0 : 2);
}

const folder = await mkdtemp(join(tmpdir(), "onefold-bench-"));
try {
  const data = await Promise.all(values.data.map(countRecords));
  data.sort((a, b) => a.records - b.records);
  const records = values.records ? Number(values.records) : undefined;
  const bench = { folder, data, records, python: values.python };
  const chosen = [...SUITES].filter(([name]) => positionals.length === 0 || positionals.includes(name));
  const clustered = chosen.filter(([, suite]) => suite.needsCluster);
  console.log(`Node ${process.version}, ${availableParallelism()} cores`);
  await runSuites(
    chosen.filter(([, suite]) => !suite.needsCluster),
    { ...bench, records: records ?? data.at(-1)?.records },
  );
  if (values.url || clustered.length === 0) await runSuites(clustered, { ...bench, url: values.url });
  else
    await withServer({ flavour: "opensearch" }, (env) => runSuites(clustered, { ...bench, url: env.ONEFOLD_TEST_URL }));
} finally {
  await rm(folder, { recursive: true });
}

async function runSuites(suites, bench) {
  for (const [name, suite] of suites) {
    console.log(`\n# ${name}: ${suite.description}\n`);
    await suite.run(bench);
  }
}

async function countRecords(file) {
  return { file: resolve(file), records: await readRecords(file).reduce((count) => count + 1, 0) };
}
