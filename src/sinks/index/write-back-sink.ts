import type { Writable } from "node:stream";
import { isDeepStrictEqual } from "node:util";
import { OnefoldError } from "../../base/errors.js";
import { membersOf, withMember } from "../../base/json-text.js";
import type { OnDeadLetter, OutputRecord, Stored } from "../../base/records.js";
import { type BulkAction, sendBulk } from "../../engines/elasticsearch/bulk.js";
import type { Failure } from "../../engines/elasticsearch/cluster-error.js";
import type { Connection } from "../../engines/elasticsearch/connection.js";
import { getDocuments } from "../../engines/elasticsearch/get-documents.js";
import { batchWritable } from "./batch-writable.js";
import { refreshIfAllowed } from "./bulk-sink.js";

/** A document as it was read, which is to get `entity`. */
export interface Labelling extends OutputRecord {
  readonly stored: Stored;
  /** The entity field's value, as JSON. */
  readonly entity: string;
  /** `json` holds more than the stored document does, so that must be fetched. */
  readonly isDerived?: boolean;
}

export interface WriteBackOptions {
  readonly entityField: string;
  readonly onDeadLetter: OnDeadLetter;
  readonly signal?: AbortSignal;
}

const MOST_CONFLICTS = 10;

/** Whether a document has this very entity field, however it is spaced. */
export function hasEntity(json: string, field: string, entity: string): boolean {
  if (json.endsWith(`,${JSON.stringify(field)}:${entity}}`)) return true;
  const member = json.includes(field) ? membersOf(json).find(({ key }) => key === field) : undefined;
  return (
    member !== undefined && isDeepStrictEqual(JSON.parse(json.slice(member.start, member.end)), JSON.parse(entity))
  );
}

/**
 * A sink of `Labelling[]` that sets the entity field of stored documents. A partial update would respell their
 * numbers, so each is replaced by its own text with that one change, on condition that nobody has written it since.
 * If somebody has, their version gets the field instead.
 */
export function writeBackSink(
  connection: Connection,
  { entityField, onDeadLetter, signal }: WriteBackOptions,
): Writable {
  const written = new Set<string>();

  /** Leaves out those that have been deleted. */
  async function fetched(records: readonly Labelling[]): Promise<Labelling[]> {
    const found = await getDocuments(
      connection,
      records.map(({ stored }) => stored),
      signal,
    );
    return records.flatMap((record, at) => (found[at] ? [{ ...record, ...found[at] }] : []));
  }

  /** Returns those that somebody else has written meanwhile. */
  async function write(records: readonly Labelling[]): Promise<Labelling[]> {
    const actions = records.map(({ json, stored, entity }): BulkAction => {
      const { index, id, routing, seqNo: ifSeqNo, primaryTerm: ifPrimaryTerm } = stored;
      if (ifSeqNo === undefined || ifSeqNo < 0) throw unguarded(index);
      return {
        operation: "index",
        index,
        id,
        routing,
        ifSeqNo,
        ifPrimaryTerm,
        json: withMember(json, entityField, entity),
      };
    });
    const results = await sendBulk(connection, actions, { signal, skipsIngest: true });
    return records.filter((record, at) => {
      const { status, failure } = results[at];
      if (failure === undefined) written.add(record.stored.index);
      else if (status !== 409) reject(record, failure);
      return status === 409;
    });
  }

  function reject({ id, json, stored }: Labelling, { type, reason }: Pick<Failure, "type" | "reason">): void {
    if (type === "strict_dynamic_mapping_exception" && reason.includes(entityField))
      throw unmapped(stored.index, entityField);
    const why = `index "${stored.index}" did not take the entity field (${type}): ${reason}`;
    onDeadLetter({ place: { source: stored.index, id }, code: "write-back-rejected", reason: why, raw: json });
  }

  return batchWritable<Labelling>(connection, {
    signal,
    async send(records): Promise<void> {
      const lacking = (all: Labelling[]): Labelling[] =>
        all.filter(({ json, entity }) => !hasEntity(json, entityField, entity));
      let pending = [
        ...records.filter((it) => !it.isDerived),
        ...lacking(await fetched(records.filter((it) => it.isDerived))),
      ];
      for (let round = 0; round < MOST_CONFLICTS && pending.length > 0; round++)
        pending = lacking(await fetched(await write(pending)));
      for (const record of pending) reject(record, { type: "conflict", reason: "others kept writing the document" });
    },
    async finish(): Promise<void> {
      for (const index of written) await refreshIfAllowed(connection, index, signal);
    },
  });
}

function unguarded(index: string): OnefoldError {
  const message = `cannot write back to "${index}": without sequence numbers, somebody's edit could be overwritten`;
  return new OnefoldError("index-not-writable", message, {
    fix: "write to another index, with the sink { index: … }.",
  });
}

function unmapped(index: string, field: string): OnefoldError {
  const properties = '{"id":{"type":"keyword"},"size":{"type":"integer"},"oversize":{"type":"boolean"}}';
  const fix = `PUT /${index}/_mapping with {"properties":{${JSON.stringify(field)}:{"properties":${properties}}}}.`;
  return new OnefoldError("index-not-writable", `the strict mapping of "${index}" has no field "${field}"`, { fix });
}
