const TURN_MS = 10;

let turnBeganMs = 0;
const waiting: (() => void)[] = [];

/** Work in process never waits for I/O, so without this it would keep timers and other clients waiting until it ends. */
export function takeTurns(): Promise<void> | undefined {
  if (performance.now() - turnBeganMs < TURN_MS) return undefined;
  return new Promise((resume) => {
    if (waiting.push(resume) === 1) setImmediate(nextTurn);
  });
}

/** One at a time: Node accepts one connection in each round of its loop, so long rounds would starve new clients. */
function nextTurn(): void {
  turnBeganMs = performance.now();
  waiting.shift()?.();
  if (waiting.length > 0) setImmediate(nextTurn);
}
