import { IntList } from "./int-list.js";
import { type StagedData, StagedTexts } from "./staged-texts.js";
import { TextTable, type TextTableData } from "./text-table.js";

/** Takes a text now, and the place where its number belongs. */
export type Lane = (text: string, place: number) => void;
type Put = (place: number, number: number) => void;

export interface InternJob {
  readonly table: TextTableData;
  readonly texts: StagedData;
}

export interface InternResult {
  readonly table: TextTableData;
  readonly numbers: Int32Array;
}

/** About 20,000 short records. */
const FULL_SIZE = 4_000_000;
const SIZE_OF_A_USE = 16;

/** What waits for one table. */
class Waiting {
  readonly texts = new StagedTexts();
  /** For each lane, pairs of a place and an entry of `texts`. */
  readonly uses: IntList[] = [];
}

class QueuedTable {
  readonly puts: Put[] = [];
  filling = new Waiting();
  /** Another thread may be reading this one. */
  handedOver = new Waiting();
  // A field, its multi-fields and its attribute bring the same text one after another.
  lastText: string | undefined;
  lastEntry = 0;

  constructor(readonly table: TextTable) {}

  handOver(): InternJob {
    [this.filling, this.handedOver] = [this.handedOver, this.filling];
    this.lastText = undefined;
    return { table: this.table.data, texts: this.handedOver.texts.data };
  }

  deliver({ table, numbers }: InternResult): void {
    const { texts, uses } = this.handedOver;
    this.table.adopt(table);
    for (const [lane, list] of uses.entries()) {
      const { items, length } = list;
      const put = this.puts[lane];
      for (let at = 0; at < length; at += 2) put(items[at], numbers[items[at + 1]]);
      list.length = 0;
    }
    texts.clear();
  }
}

/**
 * Texts that wait for their numbers. Interning them table by table is quicker than one by one, and another thread can
 * do it while this one reads on. Nothing else may use a table that has a lane until the queue is settled.
 */
export class TextQueue {
  private readonly tables = new Map<TextTable, QueuedTable>();
  private size = 0;
  private isSettling = false;

  /** It takes more while another thread is at work, so that one slow turn there does not stop the reading. */
  get isFull(): boolean {
    return this.size >= FULL_SIZE * (this.isSettling ? 4 : 1);
  }

  hasLaneTo(table: TextTable): boolean {
    return this.tables.has(table);
  }

  /** `put` gets the numbers in the order in which the lane got their texts. */
  laneTo(table: TextTable, put: Put): Lane {
    const queued = this.tables.get(table) ?? new QueuedTable(table);
    this.tables.set(table, queued);
    const lane = queued.puts.push(put) - 1;
    for (const { uses } of [queued.filling, queued.handedOver]) uses.push(new IntList());
    return (text, place) => {
      const { texts, uses } = queued.filling;
      if (text !== queued.lastText) {
        queued.lastText = text;
        queued.lastEntry = texts.add(text);
        this.size += text.length;
      }
      uses[lane].push(place);
      uses[lane].push(queued.lastEntry);
      this.size += SIZE_OF_A_USE;
    };
  }

  settle(): void {
    this.size = 0;
    for (const queued of this.tables.values()) queued.deliver(intern(queued.handOver()));
  }

  /** Lanes stay open meanwhile, but the queue must not be settled again before this ends. */
  async settleBy(elsewhere: (jobs: InternJob[]) => Promise<InternResult[]>): Promise<void> {
    this.size = 0;
    this.isSettling = true;
    const tables = [...this.tables.values()];
    const results = await elsewhere(tables.map((queued) => queued.handOver()));
    for (const [at, queued] of tables.entries()) queued.deliver(results[at]);
    this.isSettling = false;
  }
}

export function intern(job: InternJob): InternResult {
  const table = new TextTable(job.table);
  const numbers = table.internAll(job.texts);
  return { table: table.data, numbers };
}
