import { messageOf, OnefoldError } from "./errors.js";

const CAUSES = new Map([
  ["ENOENT", "there is no such file"],
  ["EACCES", "permission is denied"],
  ["EPERM", "permission is denied"],
  ["EISDIR", "it is a folder"],
  ["ENOTDIR", "a part of its path is a file, not a folder"],
  ["EEXIST", "a part of its path is a file, not a folder"],
  ["EROFS", "the file system is read-only"],
  ["ELOOP", "its symbolic links form a loop"],
  ["EFBIG", "it would be larger than the system allows"],
]);

/** The code of an error from the operating system or zlib, such as `ENOENT`. */
export function systemCodeOf(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code) : "";
}

export function readFailure(file: string, cause: unknown): OnefoldError {
  if (cause instanceof OnefoldError) return cause;
  const code = systemCodeOf(cause);
  const failure = `cannot read ${file === "-" ? "standard input" : file}`;
  if (code.startsWith("Z_")) {
    return new OnefoldError("damaged-file", `${failure}: its compressed data is damaged or cut short`, { cause });
  }
  const message = `${failure}: ${describe(cause)}`;
  return new OnefoldError(code === "ENOENT" ? "file-not-found" : "unreadable-file", message, { cause });
}

export function writeFailure(file: string, cause: unknown): OnefoldError {
  if (cause instanceof OnefoldError) return cause;
  const name = file === "-" ? "standard output" : file;
  const code = systemCodeOf(cause);
  if (["EPIPE", "ECONNRESET", "ERR_STREAM_DESTROYED"].includes(code)) {
    return new OnefoldError("output-closed", `the reader of ${name} has closed it`, { cause });
  }
  if (code === "ENOSPC" || code === "EDQUOT") {
    const fix = "free some space, or write to another disk";
    return new OnefoldError("disk-full", `cannot write ${name}: the disk is full`, { cause, fix });
  }
  return new OnefoldError("unwritable-file", `cannot write ${name}: ${describe(cause)}`, { cause });
}

function describe(cause: unknown): string {
  return CAUSES.get(systemCodeOf(cause)) ?? messageOf(cause);
}
