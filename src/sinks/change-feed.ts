import { type FileHandle, mkdir, open } from "node:fs/promises";
import { dirname } from "node:path";
import { writeFailure } from "../base/file-errors.js";
import type { ChangeEvent } from "../identity/change-events.js";

const TAIL_BYTES = 65_536;
const LINE_FEED = 10;

/**
 * Appends events to a file, one a line, and each once: a run that was cut off sends its events again, so those up to
 * the file's last line are passed over, and a line that was cut short is taken away. `events` is called twice.
 */
export async function appendEvents(path: string, events: () => AsyncIterable<readonly ChangeEvent[]>): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    const file = await open(path, "a+");
    try {
      const isRegular = (await file.stat()).isFile();
      const sent = isRegular ? await sequenceOf(await lastWholeLine(file), events()) : 0;
      for await (const batch of events())
        await file.appendFile(eventLines(batch.filter(({ sequence }) => sequence > sent)));
      if (isRegular) await file.sync();
    } finally {
      await file.close();
    }
  } catch (error) {
    throw writeFailure(path, error);
  }
}

function eventLines(events: readonly ChangeEvent[]): string {
  return events.map((event) => `${JSON.stringify(event)}\n`).join("");
}

/** The whole line must be equal, since the file may come from an earlier ledger with the same numbers. */
async function sequenceOf(line: string, events: AsyncIterable<readonly ChangeEvent[]>): Promise<number> {
  const sequence = Number(/^\{"sequence":(\d+),/.exec(line)?.[1] ?? 0);
  for await (const batch of events) {
    const event = batch[sequence - batch[0].sequence];
    if (event || sequence < batch[0].sequence) return event && JSON.stringify(event) === line ? sequence : 0;
  }
  return 0;
}

/** Cuts the file after that line. */
async function lastWholeLine(file: FileHandle): Promise<string> {
  const { size } = await file.stat();
  for (let length = Math.min(size, TAIL_BYTES); ; length = Math.min(size, length * 4)) {
    const { buffer } = await file.read(Buffer.alloc(length), 0, length, size - length);
    const end = buffer.lastIndexOf(LINE_FEED);
    const start = end > 0 ? buffer.lastIndexOf(LINE_FEED, end - 1) : -1;
    if (start < 0 && length < size) continue;
    const rest = buffer.toString("utf8", end + 1);
    // What is not the start of an event is somebody's own text, and stays.
    if (rest !== "" && !`{"sequence":`.startsWith(rest.slice(0, 12))) await file.appendFile("\n");
    else if (rest !== "") await file.truncate(size - length + end + 1);
    return buffer.toString("utf8", start + 1, Math.max(0, end));
  }
}
