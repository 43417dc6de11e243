import type { Parameters } from "./parameters.js";

export interface Call {
  /** The named parts of the path. */
  readonly path: Readonly<Record<string, string | undefined>>;
  readonly parameters: Parameters;
  readonly body: string;
  /** Aborts when the client has left. */
  readonly signal: AbortSignal;
}

export interface Answer {
  /** The default is 200. */
  readonly status?: number;
  /** JSON, or its text. */
  readonly body: object | string;
}

export interface Route {
  readonly method: "GET" | "POST" | "PUT" | "DELETE";
  readonly url: string;
  /** The URL parameters that it takes, beside those that every route does. */
  readonly parameters?: readonly string[];
  answer(call: Call): Promise<Answer>;
}
