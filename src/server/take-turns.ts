import { setImmediate } from "node:timers/promises";

const TURN_MS = 10;

let turnBeganMs = 0;
let nextTurn: Promise<void> | undefined;

/** Work in process never waits for I/O, so without this it would keep timers and other clients waiting until it ends. */
export function takeTurns(): Promise<void> | undefined {
  if (performance.now() - turnBeganMs < TURN_MS) return undefined;
  nextTurn ??= setImmediate().then(() => {
    [turnBeganMs, nextTurn] = [performance.now(), undefined];
  });
  return nextTurn;
}
