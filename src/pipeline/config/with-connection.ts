import { ConfigError } from "../../base/errors.js";
import type { Connection } from "../../engines/elasticsearch/connection.js";
import { placed } from "./config-document.js";
import { type Draft, pipelineOf } from "./draft.js";

/** Lends `work` a connection to the draft's cluster. */
export async function withConnection<T>(draft: Draft, work: (connection: Connection) => Promise<T>): Promise<T> {
  const { elasticsearch, client, locate } = pipelineOf(draft);
  const { Connection } = await import("../../engines/elasticsearch/connection.js");
  const connection = await Connection.open(elasticsearch, { client, signal: draft.overrides.signal }).catch((error) => {
    throw error instanceof ConfigError ? new ConfigError(placed(error.problems, locate)) : error;
  });
  try {
    return await work(connection);
  } finally {
    await connection.close();
  }
}
