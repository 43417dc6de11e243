import { systemCodeOf } from "./file-errors.js";

export function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return systemCodeOf(error) === "EPERM";
  }
}
