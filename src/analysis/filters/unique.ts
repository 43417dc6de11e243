import type { FilterFactory } from "../component.js";
import type { TokenFilter } from "../token.js";
import { incrementsOf, StreamWriter } from "./shared/stream-writer.js";

function dropRepeats(onlyOnSamePosition: boolean): TokenFilter {
  return (stream) => {
    if (stream.tokens.length < 2) return stream;
    const increments = incrementsOf(stream);
    const writer = new StreamWriter(stream);
    const seen = new Set<string>();
    for (const [index, token] of stream.tokens.entries()) {
      if (onlyOnSamePosition && increments[index] > 0) seen.clear();
      if (!seen.has(token.text)) writer.add(token, increments[index]);
      seen.add(token.text);
    }
    return writer.finish();
  };
}

export const unique: FilterFactory = (options) => ({
  apply: dropRepeats(options.boolean("only_on_same_position", false)),
});

export const removeDuplicates: FilterFactory = () => ({ apply: dropRepeats(true) });
