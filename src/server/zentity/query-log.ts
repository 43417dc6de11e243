import type { JsonObject } from "../../base/json.js";
import { renderSearch } from "../../engines/query-dsl.js";
import type { Resolver } from "../../model/entity-model.js";
import type { LoggedSearch } from "../../resolution/job-result.js";
import { type ResolverTree, resolverTree, weightLevels } from "../../resolution/resolver-tree.js";
import { ApiError, type Explain } from "../http/api-error.js";

/** One entry of zentity's `queries`. */
export function queryLogEntry(logged: LoggedSearch, explain: Explain): JsonObject {
  const { hop, query, search, usable, usableWithTerms } = logged;
  return {
    _hop: hop,
    _query: query,
    _index: search.index,
    filters: {
      attributes: filterJson(weightLevels(usable).reverse(), usable),
      terms: filterJson([usableWithTerms], usableWithTerms),
    },
    search: { request: renderSearch(search), response: responseOf(logged, explain) },
  };
}

function filterJson(
  lightestFirst: readonly (readonly Resolver[])[],
  resolvers: readonly Resolver[],
): JsonObject | null {
  if (resolvers.length === 0) return null;
  return {
    tree: Object.fromEntries(lightestFirst.map((level, rank) => [rank, treeJson(resolverTree(level))])),
    resolvers: Object.fromEntries(resolvers.map(({ name, attributes }) => [name, { attributes: [...attributes] }])),
  };
}

function treeJson(tree: ResolverTree): JsonObject {
  return Object.fromEntries([...tree].map(([attribute, rest]) => [attribute, treeJson(rest)]));
}

function responseOf({ outcome, search }: LoggedSearch, explain: Explain): JsonObject {
  if (outcome === "missing-index") {
    return new ApiError(404, "index_not_found_exception", `no such index [${search.index}]`).envelope;
  }
  return "error" in outcome ? explain(outcome.error).envelope : (outcome.response ?? {});
}
