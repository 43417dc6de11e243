import assert from "node:assert/strict";
import fc from "fast-check";

const SECONDS = Number(process.env.ONEFOLD_FUZZ_SECONDS ?? 0);
const SEED = Number(process.env.ONEFOLD_FUZZ_SEED ?? 1);
/** A hang is told by the work done, which a busy machine does not change. The clock catches one that only waits. */
const HANG_CPU_SECONDS = 10;
const HANG_MS = 240_000;

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Texts made of up to `maxLength` of these pieces. */
export function textOf(pieces, maxLength = 12) {
  return fc.array(fc.constantFrom(...pieces), { maxLength }).map((chosen) => chosen.join(""));
}

/**
 * Checks `check(value)`, which may be async and fails by throwing, on `runs` seeded values of `arbitrary`.
 * With ONEFOLD_FUZZ_SECONDS it goes on with further seeds for that long. A failure prints its seed and smallest input.
 */
export function fuzz(t, name, arbitrary, check, { runs = 300 } = {}) {
  t.setTimeout(0);
  return t.test(name, { timeout: SECONDS * 1000 + 2 * HANG_MS }, async (t) => {
    const property = fc.asyncProperty(arbitrary, async (value) => {
      const before = cpuSeconds();
      await check(value);
      assert.ok(cpuSeconds() - before < HANG_CPU_SECONDS, "one input took as long as a hang");
    });
    const [start, end] = [cpuSeconds(), Date.now() + SECONDS * 1000];
    let rounds = 0;
    do {
      await fc.assert(property, { seed: SEED + rounds++, numRuns: runs, timeout: HANG_MS, includeErrorInReport: true });
    } while (Date.now() < end);
    t.pass(`${rounds * runs} inputs from seed ${SEED}, in ${(cpuSeconds() - start).toFixed(1)} s of CPU`);
  });
}
