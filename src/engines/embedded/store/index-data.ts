import type { RowLists } from "../../../base/tables/row-lists.js";
import type { TextTableData } from "../../../base/tables/text-table.js";
import type { FieldTermsData } from "./field-terms.js";
import type { VariantCacheData } from "./variant-cache.js";
import type { VariantIndexData } from "./variant-index.js";

/** The raw values of one column. Its rows are documents, or the nested objects of its path. */
export interface ColumnData {
  /** The position in `tables` of the texts that its numbers refer to. */
  readonly table: number;
  readonly values: RowLists;
}

/** Where the nested objects of one path belong, by their row. */
export interface NestedData {
  /** The document of each, in ascending order. */
  readonly documents: Int32Array;
  readonly parentPath: string;
  /** The row of each one's parent, in `parentPath`. */
  readonly parents: Int32Array;
}

/** A loaded index as plain data over shared memory, so that posting it to a worker thread copies no record. */
export interface IndexData {
  readonly name: string;
  /** The definition as JSON, dynamic fields included. */
  readonly definition: string;
  /** A document's number is the number of its ID here. */
  readonly ids: TextTableData;
  readonly tables: readonly TextTableData[];
  /** A column that is mapped and missing here was left out on purpose. */
  readonly columns: ReadonlyMap<string, ColumnData>;
  readonly nested: ReadonlyMap<string, NestedData>;
}

/** What is derived from one field's values. Any thread can build it, and the others adopt it. */
export interface FieldData {
  readonly field: string;
  readonly terms: FieldTermsData;
  readonly variants: readonly VariantIndexData[];
  /** By the options of the fuzzy queries that each serves. */
  readonly variantCaches: Map<string, VariantCacheData>;
}
