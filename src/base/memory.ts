import { freemem, totalmem } from "node:os";
import { messageOf, OnefoldError } from "./errors.js";

export function tooLargeForMemory(cause?: unknown): OnefoldError {
  return new OnefoldError("out-of-memory", "the records do not fit in this machine's memory", {
    fix: "link them on a cluster, with `engine: elasticsearch`: it holds only each record's key in this process.",
    cause,
  });
}

/**
 * Throws unless the process can still grow by this share of its size. The system would end it without a word, so the
 * question has to be asked ahead.
 */
export function requireRoom(share: number): void {
  const used = process.memoryUsage.rss();
  const limit = Math.min(process.constrainedMemory() || totalmem(), totalmem());
  // Only Linux counts its caches as free, as they are.
  const free = process.platform === "linux" ? freemem() : limit;
  if (Math.min(limit - used, free) < used * share) throw tooLargeForMemory();
}

/** Names an allocation that the engine refused. Any other error comes back as it is. */
export function namingMemory(error: unknown): unknown {
  const refused = /Array buffer allocation failed|JS heap out of memory/.test(messageOf(error));
  return refused && !(error instanceof OnefoldError) ? tooLargeForMemory(error) : error;
}
