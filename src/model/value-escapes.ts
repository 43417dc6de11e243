type Escape = (value: string) => string;

const unchanged: Escape = (value) => value;
const inWildcard: Escape = (value) => value.replace(/[*?\\]/g, "\\$&");
// A backslash before a letter or digit would make a class, such as \d.
const inRegexp: Escape = (value) => value.replace(/[.?+*|{}[\]()"\\#@&<>~^$-]/g, "\\$&");
const inQueryString: Escape = (value) => value.replace(/[+\-=&|><!(){}[\]^"~*?:\\/]|\b(?:AND|OR|NOT|TO)\b/g, "\\$&");

/**
 * How a value stays plain text at the place that `keys` lead to in a clause: some queries have a syntax of their own.
 * Undefined inside a script's code, where no escape is safe.
 */
export function escapeFor(keys: readonly string[]): Escape | undefined {
  const [last, parent, grandparent] = keys.toReversed();
  const isPatternOf = (query: string): boolean =>
    grandparent === query ? last === "value" || last === query : parent === query && !holdsField(grandparent);
  if (isPatternOf("wildcard")) return inWildcard;
  if (isPatternOf("regexp")) return inRegexp;
  if (holdsField(grandparent) || holdsField(parent)) return unchanged;
  if (last === "query" && (parent === "query_string" || parent === "simple_query_string")) return inQueryString;
  if (parent === "script" && (last === "source" || last === "script")) return undefined;
  return unchanged;
}

/** Under these queries the next key is a field's name, even if it reads like a query's. */
function holdsField(key: string | undefined): boolean {
  return key !== undefined && /^(?:terms?|match(?:_phrase)?(?:_prefix)?|fuzzy|prefix|range|params)$/.test(key);
}
