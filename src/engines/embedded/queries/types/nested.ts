import { NONE } from "../conditions.js";
import { failure } from "../failures.js";
import { QueryOptions } from "../query-options.js";
import type { QueryType } from "../query-type.js";

export const nested: QueryType = (body, { mapping, compile }) => {
  const options = new QueryOptions("nested", body, ["path", "query", "ignore_unmapped", "score_mode", "inner_hits"]);
  options.refuse("inner_hits");
  options.choice("score_mode", ["avg", "sum", "min", "max", "none"]);
  const path = String(options.required("path"));
  const condition = compile(options.raw("query") ?? null);
  const kind = mapping.objectKind(path);
  if (kind === "nested") return { kind, path, condition };
  if (kind === undefined && options.boolean("ignore_unmapped", false)) return NONE;
  throw failure(`[nested] failed to find nested object under path [${path}]`);
};
