import { codePointsOf } from "./text.js";

/** Whether `edits` insertions, deletions or replacements of code points turn `a` into `b`. */
export function withinEdits(a: string, b: string, edits: number, transpositions: boolean): boolean {
  if (a === b) return true;
  if (Math.abs(a.length - b.length) > 2 * edits) return false;
  const [from, to] = [codePointsOf(a), codePointsOf(b)];
  return runsWithinEdits(from, 0, from.length, to, 0, to.length, edits, transpositions);
}

/**
 * The same for two runs of code points. With `transpositions` a swap of neighbours is one edit, and the swapped pair
 * is not edited again. Queries allow two edits at most, so trying each kind beats filling a table.
 */
export function runsWithinEdits(
  a: Int32Array,
  aStart: number,
  aEnd: number,
  b: Int32Array,
  bStart: number,
  bEnd: number,
  edits: number,
  transpositions: boolean,
): boolean {
  if (Math.abs(aEnd - aStart - (bEnd - bStart)) > edits) return false;
  let i = aStart;
  let j = bStart;
  while (i < aEnd && j < bEnd && a[i] === b[j]) {
    i++;
    j++;
  }
  if (i === aEnd || j === bEnd) return true;
  if (edits === 0) return false;
  const left = edits - 1;
  const swapped = transpositions && i + 1 < aEnd && j + 1 < bEnd && a[i] === b[j + 1] && a[i + 1] === b[j];
  return (
    runsWithinEdits(a, i + 1, aEnd, b, j + 1, bEnd, left, transpositions) ||
    runsWithinEdits(a, i + 1, aEnd, b, j, bEnd, left, transpositions) ||
    runsWithinEdits(a, i, aEnd, b, j + 1, bEnd, left, transpositions) ||
    (swapped && runsWithinEdits(a, i + 2, aEnd, b, j + 2, bEnd, left, transpositions))
  );
}
