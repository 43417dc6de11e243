import { anyOf } from "../conditions.js";
import { QueryOptions } from "../query-options.js";
import type { QueryType } from "../query-type.js";

export const disMax: QueryType = (body, { compile }) => {
  const options = new QueryOptions("dis_max", body, ["queries", "tie_breaker"]);
  if (options.raw("queries") === undefined) throw options.invalid("queries", "is required");
  return anyOf(options.list("queries").map(compile));
};
