import fc from "fast-check";

const SECONDS = Number(process.env.ONEFOLD_FUZZ_SECONDS ?? 0);
const SEED = Number(process.env.ONEFOLD_FUZZ_SEED ?? 1);
const HANG_MS = 10_000;

/**
 * Checks `check(value)`, which may be async and fails by throwing, on `runs` seeded values of `arbitrary`.
 * With ONEFOLD_FUZZ_SECONDS it goes on with further seeds for that long. A failure prints its seed and smallest input.
 */
export function fuzz(t, name, arbitrary, check, { runs = 300 } = {}) {
  t.setTimeout(0);
  return t.test(name, { timeout: (SECONDS + 120) * 1000 }, async (t) => {
    const property = fc.asyncProperty(arbitrary, async (value) => {
      await check(value);
    });
    const end = Date.now() + SECONDS * 1000;
    let rounds = 0;
    do {
      await fc.assert(property, { seed: SEED + rounds++, numRuns: runs, timeout: HANG_MS, includeErrorInReport: true });
    } while (Date.now() < end);
    t.pass(`${rounds * runs} inputs from seed ${SEED}`);
  });
}
