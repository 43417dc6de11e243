import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { text } from "node:stream/consumers";

export const ROOT = join(import.meta.dirname, "../..");
export const ONEFOLD = join(ROOT, "dist/bin/onefold.js");
const REPORT_USAGE = join(import.meta.dirname, "report-usage.cjs");

export function pipelineOf(model) {
  return join(ROOT, "bench/models", model, "pipeline.yaml");
}

/** Times a whole process. One that writes its `cpuSeconds` and `peakMb` as JSON to descriptor 3 has them returned. */
export async function measure(program, args, { env } = {}) {
  const began = performance.now();
  const child = spawn(program, args, { stdio: ["ignore", "pipe", "pipe", "pipe"], env: { ...process.env, ...env } });
  const [[code], stdout, stderr, usage] = await Promise.all([once(child, "close"), ...child.stdio.slice(1).map(text)]);
  const seconds = (performance.now() - began) / 1000;
  if (code !== 0) throw new Error(`${[program, ...args].join(" ")} ended with ${code}:\n${stderr.slice(-2000)}`);
  return { seconds, stdout, stderr, ...(usage && JSON.parse(usage)) };
}

export function measureNode(args, options) {
  return measure(process.execPath, ["--require", REPORT_USAGE, ...args], options);
}

/** Runs the command with `--json`. `summary` is the last line of its standard error. */
export async function measureOnefold(args, options) {
  const measured = await measureNode([ONEFOLD, ...args, "--json"], options);
  return { ...measured, summary: JSON.parse(measured.stderr.trim().split("\n").at(-1)) };
}

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}
