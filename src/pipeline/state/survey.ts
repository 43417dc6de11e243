import { TextTable } from "../../base/tables/text-table.js";
import type { Connection } from "../../engines/elasticsearch/connection.js";
import type { KeyRow } from "../../identity/ledger/format.js";
import type { Ledger } from "../../identity/ledger/ledger.js";
import {
  allIds,
  countDocuments,
  idsWritten,
  type Mark,
  takeMark,
  type WatchedIndex,
} from "../../sources/index/change-marks.js";

/** What has happened in a source index since the last run. */
export interface Survey {
  /** Where the next run starts from. */
  readonly mark: Mark | undefined;
  /** Undefined if the whole index must be read. */
  readonly delta?: { readonly written: ReadonlySet<string>; readonly deleted: ReadonlySet<string> };
}

/** Past this many documents, reading them by ID is no quicker than reading all. */
const MOST_WRITTEN = 50_000;

export async function survey(
  source: WatchedIndex,
  since: Mark | undefined,
  ledger: Ledger,
  connection: Connection,
): Promise<Survey> {
  const { index } = source;
  const mark = await takeMark(connection, source);
  const written = mark && since && (await idsWritten(connection, source, since, mark, MOST_WRITTEN));
  if (!written) return { mark };
  // No search shows a delete. But unless there was one, the index has the ledger's records and the new ones.
  const known = ledger.head.records.find(([name]) => name === index)?.[1] ?? 0;
  const added = (await ledger.reader.idsOf([...written].map((id) => ({ index, id })))).filter((id) => id === undefined);
  if ((await countDocuments(connection, source)) === known + added.length)
    return { mark, delta: { written, deleted: new Set() } };
  return { mark, delta: await compareIds(source, written, ledger, connection) };
}

/** Goes through all IDs, without their documents. Undefined if one stands for several, as it can behind an alias. */
async function compareIds(
  source: WatchedIndex,
  written: Set<string>,
  ledger: Ledger,
  connection: Connection,
): Promise<Survey["delta"]> {
  const prefix = `${source.index}/`;
  const known = new TextTable();
  for await (const rows of ledger.rows<KeyRow>("keys", ledger.head.pages)) {
    for (const [key] of rows) if (key.startsWith(prefix)) known.intern(key.slice(prefix.length));
  }
  const seen = new Uint8Array(known.size);
  for await (const ids of allIds(connection, source)) {
    for (const id of ids) {
      const number = known.find(id);
      if (number < 0) written.add(id);
      else if (seen[number]++ > 0) return undefined;
    }
    if (written.size > MOST_WRITTEN) return undefined;
  }
  const deleted = new Set<string>();
  for (let at = seen.indexOf(0); at >= 0; at = seen.indexOf(0, at + 1)) deleted.add(known.text(at));
  return { written, deleted };
}
