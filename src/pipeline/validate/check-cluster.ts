import type { Problem } from "../../base/errors.js";
import { failureOf } from "../../engines/elasticsearch/cluster-error.js";
import { type Connection, pathOf } from "../../engines/elasticsearch/connection.js";
import type { Pipeline } from "../config/pipeline.js";
import { bindFields } from "./matched-fields.js";

/** A search of a pattern that matches no index is parsed, reads nothing and needs no privilege. */
const NO_INDEX = "onefold-validate-*";

/** The matchers that the cluster engine's server cannot parse. */
export async function clusterErrors(pipeline: Pipeline, connection: Connection): Promise<Problem[]> {
  if (pipeline.engine !== "elasticsearch") return [];
  const matched = [...pipeline.model.indices.values()].flatMap((index) => bindFields(pipeline, index, []));
  const oneForEachMatcher = new Map(matched.map(({ matcher, clause }) => [matcher.name, clause]));
  const problems: Problem[] = [];
  for (const [name, query] of oneForEachMatcher) {
    const path = pathOf(NO_INDEX, "_search");
    const { status, body } = await connection.request({ method: "POST", path, body: { query }, accept: [400] });
    if (status !== 400) continue;
    problems.push({
      code: "invalid-query",
      message: `the cluster cannot read the matcher "${name}": ${failureOf(status, body.error).reason}`,
      path: ["model", "matchers", name, "clause"],
      fix: "correct the clause: it must be one query of the Query DSL.",
    });
  }
  return problems;
}
