import { IntList } from "../base/tables/int-list.js";
import type { Baseline, RecordFacts } from "./baseline.js";
import { type Page, pageName, pageNames } from "./ledger/format.js";
import type { Ledger } from "./ledger/ledger.js";
import { formatKey, parseKey, type RecordKey, type RecordKeys } from "./record-keys.js";

// A draft holds the links that an unfinished run had found. It gives no IDs: the next run only links on from it.

type DraftRow = readonly [key: string, digest: number, flags: number, group: number];

const ROWS_A_PAGE = 4_096;

export interface Draft extends RecordFacts {
  readonly rules: string;
  readonly isFull: boolean;
  /** For each record, the number of a record that stands for its group. */
  readonly groupOf: Int32Array;
}

export async function saveDraft(ledger: Ledger, draft: Draft, keys: RecordKeys): Promise<void> {
  const { rules, isFull, groupOf, digests, flags } = draft;
  const records = groupOf.length;
  const count = Math.ceil(records / ROWS_A_PAGE);
  function* pages(): Generator<Page> {
    for (let page = 0; page < count; page++) {
      let text = "";
      for (let record = page * ROWS_A_PAGE; record < Math.min(records, (page + 1) * ROWS_A_PAGE); record++) {
        if (keys.isDropped(record)) continue;
        const row: DraftRow = [formatKey(keys.keyOf(record)), digests[record], flags[record], groupOf[record]];
        text += `${JSON.stringify(row)}\n`;
      }
      yield [pageName("draft", page), text];
    }
    yield* draftRemoval(ledger, count);
  }
  await ledger.commit(pages(), () => ({ draft: { rules, isFull, records, pages: count } }));
}

export function draftRemoval(ledger: Ledger, fromPage = 0): Page[] {
  return pageNames("draft", ledger.head.draft?.pages ?? 0, fromPage).map((name) => [name, undefined]);
}

export async function readDraft(ledger: Ledger, keys: RecordKeys, digests: Float64Array): Promise<Baseline> {
  const { records = 0, pages = 0 } = ledger.head.draft ?? {};
  const groupOf = new Int32Array(keys.count).fill(-1);
  const flags = new Uint8Array(keys.count);
  const changed = Uint8Array.from(groupOf, (_, record) => Number(!keys.isDropped(record)));
  const shrunk = new IntList();
  for await (const rows of ledger.rows<DraftRow>("draft", pages)) {
    for (const [key, digest, itsFlags, group] of rows) {
      const { index, id } = parseKey(key) as RecordKey;
      const record = keys.find(index, id);
      if (record < 0) shrunk.push(group);
      else {
        groupOf[record] = group;
        flags[record] = itsFlags;
        changed[record] = Number(digest !== digests[record]);
      }
    }
  }
  return { groupOf, groups: records, flags, changed, shrunk: shrunk.view() };
}
