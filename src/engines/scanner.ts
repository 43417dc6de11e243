import type { TextTable } from "../base/tables/text-table.js";
import type { Formula } from "./engine.js";

/** The pooled values of one attribute. It only grows during a job. */
export interface ValueList {
  /** What the numbers among `values` refer to. */
  readonly table: TextTable | undefined;
  readonly values: readonly (number | string)[];
  /** How many of `values` belong to this job. */
  readonly count: number;
}

export interface ScanPool {
  /** Changes when a new job begins. */
  readonly job: number;
  /** The same list for an attribute in every job. */
  listOf(attribute: string): ValueList;
}

export interface Visitor {
  /** False for a document that needs no further look, such as one that the job has already. */
  wants(document: number): boolean;
  /** Returns false to end the scan. */
  visit(document: number): boolean;
}

/** The synchronous side of an engine that runs in process: one index, with documents known by their number. */
export interface Scanner {
  /**
   * Visits the wanted documents that meet the formula. It may leave out one that an earlier scan of the same job
   * found, unless the pool has given it a new way to match. With `cheaply` it also leaves out whatever takes long to
   * find, which a later scan without that will visit.
   */
  scan(formula: Formula, visitor: Visitor, cheaply?: boolean): void;
  meets(formula: Formula, document: number): boolean;
}

export interface ScannableEngine {
  /** Loads what the formula's matchers need. It must have finished before a scanner meets them. */
  prepare(index: string, formula: Formula): Promise<void>;
  scanner(index: string, pool: ScanPool): Scanner;
}
