import { isObject, type Json, type JsonObject } from "../../base/json.js";
import type { Stored } from "../../base/records.js";
import { ClusterError, failureOf, outlookOf, refusal, unreadableReply } from "./cluster-error.js";
import type { ClusterRequest, Connection } from "./connection.js";

export interface RawHit {
  readonly _index: string;
  readonly _id: string;
  /** Still as text, spelled as it was stored. */
  _source?: string;
  readonly _routing?: string;
  readonly _ignored?: string[];
  readonly _version?: number;
  readonly _seq_no?: number;
  readonly _primary_term?: number;
  readonly matched_queries?: string[];
  readonly sort?: number[];
}

/** The reply to one search, alone or in a batch. */
export interface SearchPage {
  readonly hits: { readonly hits: RawHit[]; readonly total?: { value: number; relation: string } };
  readonly _shards?: { total: number; successful: number; failed: number; failures?: JsonObject[] };
  readonly timed_out?: boolean;
  readonly status?: number;
  readonly error?: Json;
  readonly aggregations?: JsonObject;
  readonly pit_id?: string;
  readonly _scroll_id?: string;
}

const LINE_BREAKS = /[\r\n]\s*/g;
const SOURCE_KEY = /"_source"\s*:\s*\{/g;
const [QUOTE, OPEN, CLOSE] = [...'"{}'].map((character) => character.charCodeAt(0));

/**
 * Parses a reply of `_search`, `_msearch` or `_mget`, but leaves each `_source` as text. So a document keeps its spelling
 * and key order, and the rest goes through the native parser.
 */
export function parseSearchReply(text: string): Json {
  const sources: string[] = [];
  let envelope = "";
  let copied = 0;
  SOURCE_KEY.lastIndex = 0;
  while (SOURCE_KEY.test(text)) {
    const start = SOURCE_KEY.lastIndex - 1;
    envelope += text.slice(copied, start) + sources.length;
    copied = SOURCE_KEY.lastIndex = endOfObject(text, start);
    sources.push(text.slice(start, copied));
  }
  const reply = JSON.parse(envelope + text.slice(copied));
  for (const page of reply.responses ?? [reply]) {
    for (const hit of page.hits?.hits ?? page.docs ?? []) hit._source = sources[hit._source];
  }
  return reply;
}

function endOfObject(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) at = endOfQuoted(text, at) - 1;
    else if (code === OPEN) depth++;
    else if (code === CLOSE && --depth === 0) return at + 1;
  }
  throw new SyntaxError("the reply ends inside a document");
}

/** Unlike `endOfString`, it copes with text that was cut short. */
function endOfQuoted(text: string, start: number): number {
  for (let at = text.indexOf('"', start + 1); at !== -1; at = text.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (text[at - 1 - backslashes] === "\\") backslashes++;
    if (backslashes % 2 === 0) return at + 1;
  }
  return text.length;
}

/** Why a page is not the whole answer, if it is not. */
export function faultOf(page: SearchPage, index: string): ClusterError | undefined {
  const action = `a search of "${index}"`;
  if (page.error !== undefined) return refusal(action, failureOf(page.status ?? 500, page.error));
  if (!page._shards || !Array.isArray(page.hits?.hits)) return unreadableReply(action);
  if (page.timed_out) {
    const fix = "raise max_time_per_query, or make the matchers cheaper.";
    const details = { status: 504, type: "search_timeout_exception", outlook: "doubtful", fix } as const;
    return new ClusterError("partial-result", `${action} timed out`, details);
  }
  const { total, successful, failed, failures } = page._shards;
  if (failed === 0 && successful >= total) return undefined;
  const cause = failures?.[0]?.reason;
  const failure = isObject(cause) ? failureOf(503, cause) : { status: 503, type: "no_shard_available", reason: action };
  return new ClusterError("partial-result", `${action} failed on ${failed || total - successful} of ${total} shards`, {
    ...failure,
    outlook: outlookOf(failure),
    fix: "check the health of the index.",
  });
}

/** Sends one search on its own, and again while shards fail. */
export async function requestPage(connection: Connection, index: string, request: ClusterRequest): Promise<SearchPage> {
  for (let retries = 0; ; retries++) {
    const { body } = await connection.request<SearchPage>({ ...request, parse: parseSearchReply });
    const fault = faultOf(body, index);
    if (!fault) return body;
    if (request.once || isContextLost(fault)) throw fault;
    await connection.pauseOrThrow(fault, retries, request.signal);
  }
}

/** Whether a point in time or a scroll has expired, or went down with its node. */
export function isContextLost({ type, reason }: ClusterError): boolean {
  return (
    type === "search_context_missing_exception" || /No search context found|node \[.*\] is not available/.test(reason)
  );
}

/** The `index.max_result_window` that a search went past, if that is why it failed. */
export function resultWindowIn(error: unknown): number | undefined {
  if (!(error instanceof ClusterError)) return undefined;
  const found = /(?:Result window|Batch size) is too large.*?equal to: \[(\d+)\]/.exec(error.reason);
  return found ? Number(found[1]) : undefined;
}

export function storedOf(hit: RawHit): Stored {
  return { index: hit._index, id: hit._id, routing: hit._routing, seqNo: hit._seq_no, primaryTerm: hit._primary_term };
}

/** A document may have been stored with indentation. JSON has no line breaks inside its strings. */
export function oneLine(json: string): string {
  return json.replace(LINE_BREAKS, "");
}

export function sourceOf(hit: RawHit): string {
  if (hit._source !== undefined) return hit._source;
  const fix = "enable _source in its mapping, and let the user read it.";
  throw new ClusterError("source-disabled", `index "${hit._index}" returns no _source`, { fix });
}
