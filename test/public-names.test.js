import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as library from "onefold";
import t from "tap";
import { onefold, ROOT } from "./support/onefold.js";

// Programs rely on these names, so a line of the file may be added, and never taken out.
const PINNED = join(ROOT, "test/fixtures/public-names.txt");
const read = (path) => readFileSync(join(ROOT, path), "utf8");

function exportedNames() {
  const types = [...read("src/index.ts").matchAll(/^export (type )?\{([^}]+)\}/gm)].flatMap(([, all, names]) =>
    names.split(",").flatMap((name) => (all || name.includes("type ") ? name.replace("type ", "").trim() || [] : [])),
  );
  return [...Object.keys(library).map((name) => `export ${name}`), ...types.map((name) => `export type ${name}`)];
}

async function flags() {
  const help = async (...command) => (await onefold([...command, "--help"])).stdout;
  const commands = (await help())
    .split("Commands:")[1]
    .split("\n\n")[0]
    .match(/(?<=^ {2})(?!help)\w+/gm);
  const names = [];
  for (const command of commands) {
    const lines = (await help(command)).match(/(?<=^ {2})(?:-\w, )?--[\w-]+/gm);
    names.push(...lines.flatMap((line) => line.split(", ")).map((flag) => `flag ${command} ${flag}`));
  }
  return names;
}

function keysOf(schema, path) {
  const { properties = {}, additionalProperties, items, anyOf = [], enum: choices = [] } = schema ?? {};
  return [
    ...choices.map((choice) => `${path}=${JSON.stringify(choice)}`),
    ...Object.entries(properties).flatMap(([key, inner]) => [`${path}.${key}`, ...keysOf(inner, `${path}.${key}`)]),
    ...(typeof additionalProperties === "object" ? keysOf(additionalProperties, `${path}.*`) : []),
    ...(items ? keysOf(items, `${path}[]`) : []),
    ...anyOf.flatMap((inner) => keysOf(inner, path)),
  ];
}

t.test("the exports, the flags and the pipeline keys are the pinned ones", async (t) => {
  const keys = keysOf(JSON.parse(read("pipeline.schema.json")), "").map((key) => `key ${key.slice(1)}`);
  const names = [...new Set([...exportedNames(), ...(await flags()), ...keys])].sort();
  const pinned = readFileSync(PINNED, "utf8").split("\n").filter(Boolean);
  if (process.env.ONEFOLD_PIN) writeFileSync(PINNED, `${[...new Set([...pinned, ...names])].sort().join("\n")}\n`);
  t.strictSame(
    pinned.filter((name) => !names.includes(name)),
    [],
    "none is gone",
  );
  t.strictSame(
    names.filter((name) => !pinned.includes(name)),
    [],
    "none is new; ONEFOLD_PIN=1 pins new ones",
  );
});
