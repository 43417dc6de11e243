import { countOf, itemOf, type RowLists, RowListsBuilder } from "../../../base/tables/row-lists.js";
import { grownBytes, sharedBytes } from "../../../base/tables/shared-arrays.js";
import { TextTable, type TextTableData } from "../../../base/tables/text-table.js";
import type { MappedField } from "../mapping/mapped-field.js";
import { isGraph } from "../queries/full-text/token-graph.js";

export interface ColumnValues {
  readonly table: TextTable;
  readonly values: RowLists;
  readonly documentCount: number;
  /** The document of each row, where the rows are nested objects. */
  readonly documents: Int32Array | undefined;
}

/** One field's terms, by number. A term of a nested object counts for its whole document. */
export interface AnalyzedField {
  readonly terms: TextTableData;
  /** For each value that a document holds, its tokens: twice the term, plus 1 if on the position of the one before. */
  readonly tokensOfValue: RowLists;
  /** Whether the tokens of some value form a graph, which `tokensOfValue` does not show. */
  readonly hasGraphs: boolean;
  /** For each document, its distinct terms. */
  readonly termsOfDocument: RowLists;
}

/** Analyzes each distinct value of a field once. It can follow a column that is still being loaded. */
export class FieldAnalysis {
  private readonly terms = new TextTable();
  private readonly tokensOfValue = new RowListsBuilder();
  private readonly termsOfDocument = new RowListsBuilder();
  /** By value. A shared table also has values that this field never got, and might not be able to read. */
  private analyzed = sharedBytes(0);
  private hasGraphs = false;
  private rows = 0;

  constructor(readonly field: MappedField) {}

  /** Takes in the rows that the column has gained. */
  extend(column: ColumnValues): AnalyzedField {
    const rows = column.documents?.length ?? column.documentCount;
    this.analyzeValues(column, rows);
    const tokensOfValue = this.tokensOfValue.finish(column.table.size);
    this.gatherTerms(column, rows, tokensOfValue);
    this.rows = rows;
    const termsOfDocument = this.termsOfDocument.finish(column.documentCount);
    return { terms: this.terms.data, tokensOfValue, hasGraphs: this.hasGraphs, termsOfDocument };
  }

  private analyzeValues({ table, values }: ColumnValues, rows: number): void {
    if (table.size > this.analyzed.length) this.analyzed = grownBytes(this.analyzed, table.size);
    const { analyzed } = this;
    for (let row = this.rows; row < rows; row++) {
      for (let at = 0, count = countOf(values, row); at < count; at++) {
        const value = itemOf(values, row, at);
        if (analyzed[value] === 1) continue;
        analyzed[value] = 1;
        this.analyzeValue(value, table.text(value));
      }
    }
  }

  private analyzeValue(value: number, text: string): void {
    const indexed = this.field.index(text);
    if (indexed === undefined) return;
    this.hasGraphs ||= isGraph(indexed.tokens);
    let previous = -1;
    for (const { text, position } of indexed.tokens) {
      this.tokensOfValue.add(value, this.terms.intern(text) * 2 + (position === previous ? 1 : 0));
      previous = position;
    }
  }

  private gatherTerms({ values, documents }: ColumnValues, rows: number, tokensOfValue: RowLists): void {
    const { termsOfDocument } = this;
    const lastHolder = new Int32Array(this.terms.size).fill(-1);
    for (let row = this.rows; row < rows; row++) {
      const document = documents === undefined ? row : documents[row];
      const valueCount = countOf(values, row);
      for (let i = 0; i < valueCount; i++) {
        const value = itemOf(values, row, i);
        const tokenCount = countOf(tokensOfValue, value);
        const isOnlyTerm = tokenCount === 1 && valueCount === 1 && documents === undefined;
        for (let j = 0; j < tokenCount; j++) {
          const term = itemOf(tokensOfValue, value, j) >> 1;
          if (!isOnlyTerm) {
            if (lastHolder[term] === document) continue;
            lastHolder[term] = document;
          }
          termsOfDocument.add(document, term);
        }
      }
    }
  }
}
