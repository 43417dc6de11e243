import type { JsoncToken } from "stream-json/core/jsonc/parser.js";

export type Token = JsoncToken;

/** Gives the tokens that the next piece of text completes, or the last ones for `undefined`. Throws on bad syntax. */
export type Tokenize = (piece: string | undefined) => readonly Token[];

/** How stream-json says that the input has ended, and that there is no token yet. */
const NONE = Symbol.for("object-stream.none");

/** Far above any record that is allowed, so that one too deep is a dead letter and not the end of the file. */
const MAX_DEPTH = 5_000_000;

/**
 * Makes tokenizers for a series of JSON values, with comments and trailing commas. Keys, strings and numbers come in
 * chunks, so none of them has to fit in memory. They are called directly: as streams, they cost several times as much.
 */
export async function loadTokenizer(): Promise<() => Tokenize> {
  const { jsoncParser } = await import("stream-json/core/jsonc/parser.js");
  return () => {
    const parse = jsoncParser({
      jsonStreaming: true,
      packValues: false,
      streamWhitespace: false,
      streamComments: false,
      packComments: false,
      maxDepth: MAX_DEPTH,
    }) as (piece: string | symbol) => { values: Token[] } | symbol;
    return (piece) => {
      const result = parse(piece ?? NONE);
      return typeof result === "symbol" ? [] : result.values;
    };
  };
}
