import { readFileSync } from "node:fs";
import { systemCodeOf } from "./file-errors.js";

export function isRunning(processId: number): boolean {
  try {
    process.kill(processId, 0);
  } catch (error) {
    if (systemCodeOf(error) !== "EPERM") return false;
  }
  return !isZombie(processId);
}

/** A dead process keeps its number until its parent asks after it, which in many containers nobody does. */
function isZombie(processId: number): boolean {
  try {
    return /\) [ZX] [^)]*$/.test(readFileSync(`/proc/${processId}/stat`, "latin1"));
  } catch {
    return false;
  }
}
