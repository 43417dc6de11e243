const DECIMALS = { f1: 4, peakMb: 0 };

/** Prints rows of the same keys as a table. */
export function printRows(rows) {
  const keys = [...new Set(rows.flatMap(Object.keys))];
  const cells = [keys, ...rows.map((row) => keys.map((key) => format(row[key], DECIMALS[key])))];
  const widths = keys.map((_, at) => Math.max(...cells.map((line) => line[at].length)));
  for (const line of cells)
    console.log(line.map((cell, at) => cell[at === 0 ? "padEnd" : "padStart"](widths[at])).join("  "));
  console.log();
}

/** Prints a ratio beside its target, which is `{ atMost }` or `{ atLeast }`. */
export function printRatio(name, ratio, { atMost, atLeast } = {}) {
  const met = ratio <= (atMost ?? Number.POSITIVE_INFINITY) && ratio >= (atLeast ?? 0);
  const bound = atMost === undefined ? `at least ${atLeast}` : `at most ${atMost}`;
  const verdict = (atMost ?? atLeast) === undefined ? "" : `  (target: ${bound}, ${met ? "met" : "MISSED"})`;
  console.log(`${name}: ${Number(ratio.toPrecision(3))}${verdict}`);
}

function format(value, decimals) {
  if (typeof value !== "number") return value ?? "";
  const digits = decimals ?? (Number.isInteger(value) ? 0 : 2);
  return value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
}
