import { messageOf, OnefoldError } from "../../base/errors.js";

/** The job of a record failed. Linking cannot go on without it, since a failed search is never "no match". */
export class RecordJobError extends OnefoldError {
  constructor(
    readonly record: number,
    cause: unknown,
  ) {
    const named = cause instanceof OnefoldError ? cause : undefined;
    super(named?.code ?? "job-failed", messageOf(cause), { cause, fix: named?.fix });
  }
}
