import { PatternError } from "./pattern-reader.js";
import type { SyntaxTree } from "./syntax-tree.js";

/** Literal text, and the numbers of the groups to put between it. */
export type Replacement = readonly (string | number)[];

const PIECE = /\\(.)|\$\{([a-zA-Z][a-zA-Z\d]*)\}|\$(\d+)|([^\\$]+)|./gs;

/** Reads Java's replacement syntax. Throws a `PatternError`. */
export function parseReplacement(source: string, { groupCount, groupNumbers }: SyntaxTree): Replacement {
  return [...source.matchAll(PIECE)].flatMap(([piece, escaped, name, digits, text]): Replacement => {
    if (name === undefined && digits === undefined) {
      if (escaped === undefined && text === undefined)
        throw new PatternError(`a lone "${piece}" needs a backslash before it`);
      return [escaped ?? text];
    }
    // With one group, `$12` is that group and then a "2".
    let length = 1;
    while (length < digits?.length && Number(digits.slice(0, length + 1)) <= groupCount) length++;
    const group = name === undefined ? Number(digits.slice(0, length)) : groupNumbers.get(name);
    if (group === undefined || group > groupCount) throw new PatternError(`the pattern has no group for ${piece}`);
    return [group, digits?.slice(length) ?? ""];
  });
}
