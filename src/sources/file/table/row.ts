import type { DeadLetter } from "../../../base/records.js";

/** A row of a text table or of a sheet. */
export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
  /** The row as CSV. */
  readonly raw: string;
  /** Why the cells cannot be used. */
  readonly fault?: Pick<DeadLetter, "code" | "reason">;
}

export function filledCells({ cells }: Row): number {
  return cells.filter((cell) => cell !== "").length;
}

export function isBlank(row: Row): boolean {
  return row.fault === undefined && row.cells.every((cell) => cell === "");
}
