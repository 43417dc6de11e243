import { isObject, type Json, type JsonObject } from "../base/json.js";

/** How a clause compares values. Each way can be reversed only on some kinds of field. */
export type Comparison = "terms" | "tokens" | "fuzzy tokens" | "dates" | "points";

export interface Reversed {
  readonly clause: JsonObject;
  readonly comparisons: readonly Comparison[];
}

const EVERY_VARIANT = "constant_score";
/** Months differ in length, and a value may have lost its time of day. */
const DATE_MARGIN = "4d";

/**
 * Given the clause that searches `field` for `value`, a clause that finds at least every document whose own value
 * would find a document that holds `value`. Undefined where we know of none.
 */
export function reverseClause(clause: Json, field: string, value: string): Reversed | undefined {
  const [type, body] = (isObject(clause) && Object.entries(clause)[0]) || [];
  if (!isObject(body)) return undefined;
  const inner = (queries: Json | undefined): (Reversed | undefined)[] =>
    [queries ?? []].flat().map((query) => reverseClause(query, field, value));
  switch (type) {
    case "bool": {
      // A hit met every required clause, so the reverse of any one of them will do.
      const required = [...inner(body.must), ...inner(body.filter)];
      const found = required.find((it) => it !== undefined);
      const needsShould =
        required.length === 0 ? String(body.minimum_should_match) !== "0" : Number(body.minimum_should_match) > 0;
      return found ?? (needsShould ? anyOf(inner(body.should)) : undefined);
    }
    case "dis_max":
      return anyOf(inner(body.queries));
    case "constant_score":
      return anyOf(inner(body.filter));
    case "nested": {
      const query = anyOf(inner(body.query));
      return query && { ...query, clause: { nested: { ...body, query: query.clause } } };
    }
    case "geo_distance":
      return body[field] === value ? { clause: { geo_distance: body }, comparisons: ["points"] } : undefined;
    default:
      return Object.hasOwn(body, field) ? reverseLeaf(type as string, body[field], field, value) : undefined;
  }
}

function anyOf(parts: readonly (Reversed | undefined)[]): Reversed | undefined {
  if (parts.length === 0 || !parts.every((part) => part !== undefined)) return undefined;
  const clause = { bool: { should: parts.map((part) => part.clause) } };
  return parts.length === 1 ? parts[0] : { clause, comparisons: parts.flatMap((part) => part.comparisons) };
}

function reverseLeaf(type: string, given: Json, field: string, value: string): Reversed | undefined {
  const options = isObject(given) ? given : { query: given, value: given };
  const as = (kind: string, body: Json, comparison: Comparison): Reversed => ({
    clause: { [kind]: { [field]: body } },
    comparisons: [comparison],
  });
  if (type === "range") return reverseWindow(options, value, (window) => as("range", window, "dates"));
  if (type === "term") return options.value === value ? as("term", given, "terms") : undefined;
  if (type === "fuzzy" && options.value === value) {
    const { transpositions = true, prefix_length = 0, fuzziness = "AUTO" } = options;
    return as(
      "fuzzy",
      { value, transpositions, prefix_length, fuzziness: widened(fuzziness), rewrite: EVERY_VARIANT },
      "terms",
    );
  }
  const isMatch = (type === "match" || type === "match_phrase") && options.query === value;
  if (!isMatch || options.analyzer !== undefined || /all/i.test(String(options.zero_terms_query))) return undefined;
  // However many tokens had to match, the two values share at least one.
  const match = { query: value, lenient: true };
  const { fuzziness = 0, prefix_length = 0, fuzzy_transpositions = true } = options;
  if (String(fuzziness) === "0") return as("match", match, "tokens");
  const fuzzy = { fuzziness: widened(fuzziness), prefix_length, fuzzy_transpositions, fuzzy_rewrite: EVERY_VARIANT };
  return as("match", { ...match, ...fuzzy }, "fuzzy tokens");
}

/** Under AUTO the searching token's length sets the edits, and the token that it finds may be shorter by as many. */
function widened(fuzziness: Json): Json {
  const auto = /^auto(?::(\d+),(\d+))?$/i.exec(String(fuzziness));
  if (!auto) return fuzziness;
  const two = Math.max(0, Number(auto[2] ?? 6) - 2);
  return `AUTO:${Math.min(two, Math.max(0, Number(auto[1] ?? 3) - 1))},${two}`;
}

function reverseWindow(options: JsonObject, value: string, as: (window: JsonObject) => Reversed): Reversed | undefined {
  const { gt, gte = gt, lt, lte = lt, ...rest } = options;
  const [before, after] = [gte, lte].map((bound) => {
    const math = typeof bound === "string" && bound.startsWith(value) ? bound.slice(value.length) : "?";
    return math === "" ? "" : /^\|\|([+-]\d+[yMwdhHms])$/.exec(math)?.[1];
  });
  if (before === undefined || after === undefined || before + after === "") return undefined;
  const negated = (step: string): string => step.replace(/^./, (sign) => (sign === "-" ? "+" : "-"));
  return as({
    ...rest,
    gte: `${value}||${negated(after)}-${DATE_MARGIN}`,
    lte: `${value}||${negated(before)}+${DATE_MARGIN}`,
  });
}
