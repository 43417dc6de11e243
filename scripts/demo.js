// `npm start`: links the sample customers with no server, and shows a few of the entities that were found.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const COLUMNS = ["id", "first_name", "last_name", "born", "email", "phone", "street"];
const ENTITIES_SHOWN = 4;
const ARGUMENTS = ["run", "pipelines/customers.yaml"];

const cwd = fileURLToPath(new URL("..", import.meta.url));
const run = spawnSync(process.execPath, ["dist/bin/onefold.js", ...ARGUMENTS], { cwd, encoding: "utf8" });
if (run.status !== 0) {
  process.stderr.write(run.stderr);
  process.exit(run.status ?? 1);
}

const entities = new Map();
for (const line of run.stdout.trimEnd().split("\n")) {
  const record = JSON.parse(line);
  entities.set(record.entity.id, [...(entities.get(record.entity.id) ?? []), record]);
}

const spellings = (records) => new Set(records.map((it) => `${it.first_name} ${it.last_name}`)).size;
const shown = [...entities].sort(([, a], [, b]) => spellings(b) - spellings(a)).slice(0, ENTITIES_SHOWN);
const cell = (record, column) => record[column] ?? "";
const widths = COLUMNS.map((column) =>
  Math.max(...shown.flatMap(([, records]) => records.map((record) => cell(record, column).length))),
);

console.log(`$ onefold ${ARGUMENTS.join(" ")}\n`);
for (const [id, records] of shown) {
  console.log(`${id} (${records.length} records)`);
  for (const record of records) {
    console.log(`  ${COLUMNS.map((column, at) => cell(record, column).padEnd(widths[at])).join("  ")}`.trimEnd());
  }
  console.log();
}
process.stdout.write(run.stderr);
