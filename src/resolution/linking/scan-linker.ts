import { IntList } from "../../base/tables/int-list.js";
import type { TextTable } from "../../base/tables/text-table.js";
import { SearchError } from "../../engines/engine.js";
import type { ScannableEngine } from "../../engines/scanner.js";
import type { JobPlan } from "../job-plan.js";
import type { JobResult } from "../job-result.js";
import { lastHop } from "../settings.js";
import { directPieces } from "./direct-pieces.js";
import type { Links } from "./links.js";
import { NumberedPool } from "./numbered-pool.js";
import { RecordJobError } from "./record-job-error.js";
import type { RecordValues } from "./record-values.js";
import { type Findings, ScanHop } from "./scan-hop.js";
import { mostUnordered } from "./unordered-jobs.js";

export interface ScanLinking {
  readonly plan: JobPlan;
  readonly engine: ScannableEngine;
  readonly links: Links;
  readonly maxJobSize: number;
  readonly values: RecordValues;
  /** One for each attribute of the model. */
  readonly tables: readonly TextTable[];
  /** The number of each index's first record. The others follow in the order of its documents. */
  readonly firstRecords: ReadonlyMap<string, number>;
}

class FoundRecords implements Findings {
  /** The job's own record comes first. */
  readonly records = new IntList();
  maxSize = 0;
  private readonly held: Int32Array;

  constructor(recordCount: number) {
    this.held = new Int32Array((recordCount >> 5) + 1);
  }

  begin(record: number, maxSize: number): void {
    const { records, held } = this;
    while (records.length > 0) held[records.items[--records.length] >> 5] = 0;
    this.maxSize = maxSize;
    this.add(record);
  }

  has(record: number): boolean {
    return (this.held[record >> 5] & (1 << record)) !== 0;
  }

  add(record: number): boolean {
    this.held[record >> 5] |= 1 << record;
    this.records.push(record);
    return this.records.length <= this.maxSize;
  }
}

/**
 * Links records on an engine in this process. It runs the same jobs as `SearchLinker`, synchronously and on numbers,
 * and keeps nothing of a hit but its number. Each thread has its own. It cannot apply `max_docs_per_query`.
 */
export class ScanLinker {
  private readonly pool: NumberedPool;
  private readonly found: FoundRecords;
  private readonly hops: ScanHop[];
  private readonly lastHop: number;
  private readonly skipsReached: boolean;
  private readonly mostUnordered: number | undefined;
  /** One member of each crowd that a piece has found. All its members are linked. */
  private readonly crowds = new Map<string, number>();
  /** How many records the last job held after hop 0. */
  private directCount = 0;

  private constructor(private readonly linking: ScanLinking) {
    const { plan, engine, values, tables, firstRecords } = linking;
    this.pool = new NumberedPool([...plan.model.attributes.keys()], tables, values);
    this.found = new FoundRecords(values.starts.length);
    this.hops = plan.indices.map((index) => {
      const scanner = engine.scanner(index.name, this.pool);
      return new ScanHop(index, scanner, firstRecords.get(index.name) as number, this.pool, this.found);
    });
    this.lastHop = lastHop(plan.settings);
    this.skipsReached = plan.reachedNeedsNoJob;
    this.mostUnordered = mostUnordered(plan, linking.maxJobSize);
  }

  static async open(linking: ScanLinking): Promise<ScanLinker> {
    for (const index of linking.plan.indices) await linking.engine.prepare(index.name, index.widestFormula);
    return new ScanLinker(linking);
  }

  link(record: number): void {
    const { links } = this.linking;
    if (links.isReached(record)) return;
    try {
      const end = this.runUnordered(record) ?? this.runJob(record);
      if (end === "crowded") this.linkPieces(record);
      else this.linkFound(record, end === "runaway" ? this.directCount : this.found.records.length);
      if (end === "crowded" || end === "runaway") links.markRunaway(record);
      if (end !== "complete" || !this.skipsReached) return;
      const { items, length } = this.found.records;
      for (let at = 1; at < length; at++) links.markReached(items[at]);
    } catch (error) {
      throw error instanceof SearchError ? new RecordJobError(record, error) : error;
    }
  }

  /** Undefined if the job may not be complete. */
  private runUnordered(record: number): "complete" | undefined {
    if (this.mostUnordered === undefined) return undefined;
    this.begin(record, this.mostUnordered);
    for (let cheaply = true; ; ) {
      const known = this.found.records.length;
      if (!this.search(cheaply)) return undefined;
      const grew = this.poolFrom(known);
      if (!grew && !cheaply) return "complete";
      cheaply = grew;
    }
  }

  private runJob(record: number): JobResult["end"] {
    const { records } = this.found;
    this.begin(record, this.linking.maxJobSize);
    for (let hop = 0; ; hop++) {
      const known = records.length;
      if (!this.search()) return hop === 0 ? "crowded" : "runaway";
      if (hop === 0) this.directCount = records.length;
      if (!this.poolFrom(known)) return "complete";
      if (hop === this.lastHop) return "truncated";
    }
  }

  private begin(record: number, maxSize: number): void {
    this.found.begin(record, maxSize);
    this.pool.beginJob();
    this.pool.addRecord(record);
  }

  /** Pools the values of the found records from `first` on, and returns whether any is new. */
  private poolFrom(first: number): boolean {
    const { records } = this.found;
    let grew = false;
    for (let at = first; at < records.length; at++) if (this.pool.addRecord(records.items[at])) grew = true;
    return grew;
  }

  /** One hop. Returns false if the job outgrew its limit. */
  private search(cheaply = false): boolean {
    const { found } = this;
    for (const hop of this.hops) {
      hop.run(cheaply);
      if (found.records.length > found.maxSize) return false;
    }
    return true;
  }

  private linkPieces(record: number): void {
    const { pool, found, crowds, linking } = this;
    for (const { key, values } of directPieces(pool.snapshot(), linking.plan)) {
      const member = crowds.get(key);
      if (member !== undefined) {
        linking.links.components.link(record, member);
        continue;
      }
      found.begin(record, Number.POSITIVE_INFINITY);
      pool.beginJob();
      for (const [attribute, numbers] of values) for (const value of numbers) pool.listOf(attribute).add(value);
      this.search();
      this.linkFound(record, found.records.length);
      if (found.records.length > linking.maxJobSize) crowds.set(key, found.records.items[1]);
    }
  }

  private linkFound(record: number, count: number): void {
    const { items } = this.found.records;
    for (let at = 1; at < count; at++) this.linking.links.components.link(record, items[at]);
  }
}
