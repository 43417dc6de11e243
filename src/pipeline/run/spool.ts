import { randomUUID } from "node:crypto";
import { type FileHandle, open, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf, OnefoldError } from "../../base/errors.js";
import type { SourceRecord, Stored } from "../../base/records.js";

export type SpooledRecord = Pick<SourceRecord, "json" | "stored">;

const READ_BYTES = 1 << 16;
const LINE_FEED = 10;

/**
 * One index's accepted records on disk, in order. Every later pass reads these, so a source is read once, and may be a
 * pipe or change meanwhile. The file has no name while it is in use, so not even a kill leaves it behind.
 */
export class Spool {
  private length = 0;
  private writing: Promise<unknown> = Promise.resolve();

  private constructor(private readonly file: FileHandle) {}

  static async open(): Promise<Spool> {
    const path = join(tmpdir(), `onefold-${randomUUID()}`);
    const file = await open(path, "wx+", 0o600).catch(refuse);
    await unlink(path);
    return new Spool(file);
  }

  /** Waits only for the batch before, so that the disk works while the next is parsed. */
  async append(records: readonly SpooledRecord[]): Promise<void> {
    let text = "";
    for (const { json, stored } of records) text += stored ? `@${JSON.stringify(stored)}\t${json}\n` : `${json}\n`;
    const bytes = Buffer.from(text);
    await this.writing;
    this.length += bytes.length;
    this.writing = this.file.appendFile(bytes).catch(refuse);
    // The failure surfaces at the next call.
    this.writing.catch(() => {});
  }

  async *read(): AsyncGenerator<SpooledRecord[]> {
    await this.writing;
    let buffer = Buffer.allocUnsafeSlow(READ_BYTES);
    for (let position = 0; position < this.length; ) {
      const { bytesRead } = await this.file.read(buffer, 0, buffer.length, position);
      const end = bytesRead === 0 ? -1 : buffer.lastIndexOf(LINE_FEED, bytesRead - 1);
      if (end >= 0) {
        position += end + 1;
        yield buffer.toString("utf8", 0, end).split("\n").map(parseLine);
      } else if (bytesRead === buffer.length) buffer = Buffer.allocUnsafeSlow(buffer.length * 4);
      else refuse(new Error("the file was cut short"));
    }
  }

  async close(): Promise<void> {
    await this.writing.catch(() => {});
    await this.file.close();
  }
}

function parseLine(line: string): SpooledRecord {
  if (!line.startsWith("@")) return { json: line, stored: undefined };
  const tab = line.indexOf("\t");
  return { json: line.slice(tab + 1), stored: JSON.parse(line.slice(1, tab)) as Stored };
}

function refuse(cause: unknown): never {
  const full = (cause as NodeJS.ErrnoException).code === "ENOSPC";
  const what = full ? "the disk is full" : messageOf(cause);
  throw new OnefoldError(full ? "disk-full" : "spool-failed", `cannot keep the records in ${tmpdir()}: ${what}`, {
    fix: "set TMPDIR to a folder with room for a copy of the input.",
    cause,
  });
}
