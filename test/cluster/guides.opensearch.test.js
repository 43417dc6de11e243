import { execFile } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import t from "tap";
import { call, clusterOptions } from "../support/cluster.js";
import { ROOT } from "../support/onefold.js";

const read = (...path) => readFileSync(join(ROOT, ...path), "utf8");
const scriptOf = (page) => [...page.matchAll(/^```sh\n(.*?)^```/gms)].map(([, lines]) => lines).join("\n");
const guides = readdirSync(join(ROOT, "docs/guides")).map((name) => [name, scriptOf(read("docs/guides", name))]);
guides.push(["the README", scriptOf(read("README.md"))]);
const pipelines = readdirSync(join(ROOT, "pipelines")).filter((name) => name.endsWith(".yaml"));
const indexNames = async () =>
  Object.keys(await call("GET", "/_alias")).filter((name) => !name.startsWith("onefold-test"));

/** Runs a script in a copy of the samples, and deletes the indices that it made. Other tests name theirs apart. */
async function runInCopy(script) {
  const folder = mkdtempSync(join(tmpdir(), "onefold-guide-"));
  for (const name of ["pipelines", "samples"]) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  symlinkSync(ROOT, join(folder, "node_modules/onefold"));
  symlinkSync(join(ROOT, "dist/bin/onefold.js"), join(folder, "node_modules/.bin/onefold"));
  const PATH = join(folder, "node_modules/.bin") + delimiter + process.env.PATH;
  const env = { ...process.env, PATH, NODE_OPTIONS: "", ELASTICSEARCH_URL: clusterOptions().url };
  const before = await indexNames();
  try {
    await promisify(execFile)("bash", ["-eu", "-c", script], { cwd: folder, env, maxBuffer: 2 ** 26 });
  } finally {
    rmSync(folder, { recursive: true });
    for (const name of await indexNames()) if (!before.includes(name)) await call("DELETE", `/${name}`);
  }
}

for (const [name, script] of guides) {
  t.test(`every command of ${name} works`, async (t) => {
    t.not(script, "");
    await t.resolves(runInCopy(script));
  });
}

t.test("every sample pipeline runs, in a guide or by the command in its first lines", async (t) => {
  const isRunBy = (script, name) => new RegExp(`onefold (?:run|lookup|annotate|serve) pipelines/${name}`).test(script);
  for (const name of pipelines.filter((name) => !guides.some(([, script]) => isRunBy(script, name)))) {
    const command = /(?<=^# {3}).*/m.exec(read("pipelines", name))?.[0] ?? "";
    t.ok(isRunBy(command, name), `${name} names its command`);
    await t.resolves(runInCopy(command.replace(/--url \S+/, `--url "$ELASTICSEARCH_URL"`)));
  }
});
