import { onAbort } from "../engines/elasticsearch/on-abort.js";
import { tooBusy } from "./http/api-error.js";

/** Runs `work` under a signal that aborts with `outer`, or with a 429 once the time is up. */
export async function underDeadline<Result>(
  limitMs: number,
  outer: AbortSignal,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const stop = new AbortController();
  const reason = `the work took longer than the ${limitMs} ms that serve.max_job_time_ms allows it`;
  const timer = setTimeout(() => stop.abort(tooBusy(reason)), limitMs);
  const stopListening = onAbort([outer], (cause) => stop.abort(cause));
  try {
    stop.signal.throwIfAborted();
    return await work(stop.signal);
  } finally {
    clearTimeout(timer);
    stopListening();
  }
}

/** As `underDeadline`, but it does not wait for work that cannot be aborted because other jobs share it. */
export function withTimeLimit<Result>(
  limitMs: number,
  outer: AbortSignal,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  return underDeadline(limitMs, outer, (signal) => {
    return new Promise((resolve, reject) => {
      signal.addEventListener("abort", () => reject(signal.reason));
      work(signal).then(resolve, reject);
    });
  });
}
