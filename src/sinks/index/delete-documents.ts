import { batchesOf } from "../../engines/elasticsearch/batches.js";
import { type BulkAction, sendBulk } from "../../engines/elasticsearch/bulk.js";
import { refusal } from "../../engines/elasticsearch/cluster-error.js";
import type { Connection } from "../../engines/elasticsearch/connection.js";
import { scanHits } from "../../engines/elasticsearch/scan.js";
import { refreshIfAllowed } from "./bulk-sink.js";

const IDS_AT_ONCE = 5_000;

/** Deletes documents by ID from an index, an alias or a data stream. Those that are gone already are no fault. */
export async function deleteDocuments(connection: Connection, index: string, ids: readonly string[]): Promise<void> {
  if (ids.length === 0) return;
  const actions = ids.map((id): BulkAction => ({ operation: "delete", index, id }));
  const results = await sendBulk(connection, actions);
  // A data stream, or an alias of several indices, deletes only through the index that holds the document.
  const elsewhere = ids.filter(
    (_, at) => results[at].failure || (results[at].status === 404 && results[at].index !== index),
  );
  const isMissing = results.some(({ failure }) => failure?.type === "index_not_found_exception");
  for (const values of isMissing ? [] : batchesOf(elsewhere, IDS_AT_ONCE)) {
    for await (const hits of scanHits(connection, { index, body: { _source: false, query: { ids: { values } } } })) {
      const placed = hits.map((hit): BulkAction => ({ operation: "delete", index: hit._index, id: hit._id }));
      const failure = (await sendBulk(connection, placed)).find((result) => result.failure)?.failure;
      if (failure) throw refusal(`a delete from "${index}"`, failure);
    }
  }
  if (!isMissing) await refreshIfAllowed(connection, index);
}
