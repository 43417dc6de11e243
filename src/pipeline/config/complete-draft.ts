import type { KeyPath, Problem } from "../../base/errors.js";
import type { IndexDefinition } from "../../base/index-definition.js";
import type { Connection } from "../../engines/elasticsearch/connection.js";
import { readDefinition, readStoredModel } from "../../engines/elasticsearch/indices.js";
import type { EntityModel } from "../../model/entity-model.js";
import { type Draft, type Part, storedModelType } from "./draft.js";
import { modelPart } from "./read-draft.js";

/** Adds what lives in the cluster: a stored model, and the definitions of source indices. */
export async function completeDraft(draft: Draft, connection: Connection): Promise<Draft> {
  const definitions = new Map(draft.definitions);
  for (const [name, part] of definitions) {
    if (part.value === undefined) definitions.set(name, await clusterDefinition(draft, name, connection));
  }
  return { ...draft, model: draft.model.value ? draft.model : await clusterModel(draft, connection), definitions };
}

async function clusterModel({ outline }: Draft, connection: Connection): Promise<Part<EntityModel>> {
  const type = storedModelType(outline) as string;
  const json = await readStoredModel(connection, type);
  if (json) return modelPart({ json, locate: () => outline.locate(["model"]) });
  const message = `the cluster at ${connection.address} holds no entity model "${type}"`;
  const fix = "correct the name, or save the model as a file and give its path.";
  return { problems: [{ code: "unknown-entity-type", message, path: ["model", "entity_type"], fix }] };
}

async function clusterDefinition(
  { outline }: Draft,
  name: string,
  connection: Connection,
): Promise<Part<IndexDefinition>> {
  const { index } = outline.file.indices[name].source as { index: string };
  const path = ["indices", name, "source", "index"];
  const value = await readDefinition(connection, index);
  return value ? { value, locate: () => outline.locate(path) } : { problems: [missingIndex(index, path, connection)] };
}

export function missingIndex(index: string, path: KeyPath, connection: Connection): Problem {
  return {
    code: "index-not-found",
    message: `the cluster at ${connection.address} has no index "${index}"`,
    path,
    fix: "correct the name, and check that this user may read the index.",
  };
}
