import type { OutputText } from "../../base/records.js";

/** Turns records into the text of one file format. */
export interface Layout {
  /** The text that can be written now. */
  add(records: readonly OutputText[]): string | Promise<string>;
  /** The text that remains once all records are in. */
  finish(): Iterable<string> | AsyncIterable<string>;
  release?(): Promise<void>;
}

export function ndjsonLayout(): Layout {
  return { add: (records) => `${records.map(({ json }) => json).join("\n")}\n`, finish: () => [] };
}

export function arrayLayout(): Layout {
  let empty = true;
  return {
    add: (records) => {
      const before = empty ? "[\n" : ",\n";
      empty = false;
      return before + records.map(({ json }) => json).join(",\n");
    },
    finish: () => [empty ? "[]\n" : "\n]\n"],
  };
}
