import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import t from "tap";
import { ROOT } from "./support/onefold.js";

/** From the top. A folder may import its own layer and those below. */
const LAYERS = [
  ["index.ts", "library", "cli", "server"],
  ["pipeline"],
  ["sources", "transforms", "sinks"],
  ["identity", "annotation", "learning"],
  ["resolution"],
  ["engines"],
  ["model", "analysis"],
  ["base"],
];
const PURE = /^(?:model|analysis)\//;
const INPUT_OUTPUT = /^node:(?:fs|net|https?|child_process|worker_threads)/;

const read = (file) => readFileSync(join(ROOT, "src", file), "utf8");
const files = readdirSync(join(ROOT, "src"), { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.replaceAll("\\", "/"));
/** Imports of types and lazy ones count too. */
const imports = new Map(
  files.map((file) => {
    const names = [...read(file).matchAll(/(?:\bfrom |\bimport\(\s*|\.url\)\()"([\w@.:/-]+)"/g)].map(
      ([, name]) => name,
    );
    const own = (name) => posix.join(posix.dirname(file), name).replace(/\.js$/, ".ts");
    return [
      file,
      names.filter((name) => !name.endsWith(".json")).map((name) => (name.startsWith(".") ? own(name) : name)),
    ];
  }),
);
const edges = [...imports].flatMap(([from, names]) => names.map((to) => ({ from, to })));
const inner = edges.filter(({ to }) => imports.has(to));
const layerOf = (file) => LAYERS.findIndex((folders) => folders.includes(file.split("/")[0]));

t.test("every file belongs to a layer, and imports point down", async (t) => {
  t.ok(inner.length > files.length, "the imports were found");
  t.strictSame(
    files.filter((file) => layerOf(file) < 0),
    [],
  );
  t.strictSame(
    inner.filter(({ from, to }) => layerOf(to) < layerOf(from)),
    [],
  );
});

t.test("the model and analysis do no input or output, and resolution knows no engine", async (t) => {
  t.strictSame(
    edges.filter(({ from, to }) => PURE.test(from) && INPUT_OUTPUT.test(to)),
    [],
  );
  const isEngine = /^engines\/(?:embedded|elasticsearch)\//;
  t.strictSame(
    inner.filter(({ from, to }) => from.startsWith("resolution/") && isEngine.test(to)),
    [],
  );
});

t.test("no file imports itself, however indirectly", async (t) => {
  const cycles = [];
  const done = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(" > "));
    else if (!done.has(file)) {
      for (const next of imports.get(file) ?? []) visit(next, [...path, file]);
      done.add(file);
    }
  };
  for (const file of files) visit(file, []);
  t.strictSame(cycles, []);
});

t.test("every file and every dependency is used", async (t) => {
  const entries = ["index.ts", "cli/main.ts", "pipeline/run/threads/worker-main.ts", "learning/report/page/main.ts"];
  const imported = new Set(edges.map(({ to }) => to));
  t.strictSame(
    files.filter((file) => !imported.has(file) && !entries.includes(file)),
    [],
  );
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const isUsed = (name) => [...imported].some((used) => used === name || used.startsWith(`${name}/`));
  t.strictSame(
    Object.keys(dependencies).filter((name) => !isUsed(name)),
    [],
  );
});
