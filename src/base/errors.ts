export interface Location {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

/** Keys and list positions that lead to a place inside a configuration document. */
export type KeyPath = readonly (string | number)[];

/** One mistake in a pipeline, a model or an index definition. */
export interface Problem {
  readonly code: string;
  readonly message: string;
  readonly path: KeyPath;
  readonly fix?: string;
  readonly location?: Location;
}

export interface ErrorDetails {
  readonly fix?: string;
  readonly location?: Location;
  readonly cause?: unknown;
}

/** A failure that we can name. Its message holds no credential and no record value. */
export class OnefoldError extends Error {
  readonly code: string;
  readonly fix: string | undefined;
  readonly location: Location | undefined;

  constructor(code: string, message: string, details: ErrorDetails = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.name = new.target.name;
    this.code = code;
    this.fix = details.fix;
    this.location = details.location;
  }
}

/** Wrong usage or configuration, with every mistake that was found. */
export class ConfigError extends OnefoldError {
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    super(problems[0]?.code ?? "invalid-configuration", problems.map(({ message }) => message).join("\n"), problems[0]);
    this.problems = problems;
  }
}

/** One record cannot be used. It becomes a dead letter and the run goes on, so this message may quote its values. */
export class RecordError extends OnefoldError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A mistake in a command's arguments, which has no place in a file. */
export function usageError(code: string, message: string, fix: string): ConfigError {
  return new ConfigError([{ code, message, fix, path: [] }]);
}
