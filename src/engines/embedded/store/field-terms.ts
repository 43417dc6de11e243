import { countOf, itemOf, type RowLists, RowListsBuilder } from "../../../base/tables/row-lists.js";
import { sharedInts } from "../../../base/tables/shared-arrays.js";
import { TextTable, type TextTableData } from "../../../base/tables/text-table.js";
import type { MappedField } from "../mapping/mapped-field.js";
import { isGraph } from "../queries/full-text/token-graph.js";

/** One field's terms, by number. A term of a nested object counts for its whole document. */
export interface FieldTermsData {
  readonly terms: TextTableData;
  /** For each value that a document holds, its tokens: twice the term, plus 1 if on the position of the one before. */
  readonly tokensOfValue: RowLists;
  /** Whether the tokens of some value form a graph, which `tokensOfValue` does not show. */
  readonly hasGraphs: boolean;
  /** For each document, its distinct terms. */
  readonly termsOfDocument: RowLists;
  /** The documents that hold term `t` are `postings` from `postingStarts[t]` up to `postingStarts[t + 1]`. */
  readonly postingStarts: Int32Array;
  readonly postings: Int32Array;
}

export interface ColumnValues {
  readonly table: TextTable;
  readonly values: RowLists;
  readonly documentCount: number;
  /** The document of each row, where the rows are nested objects. */
  readonly documents: Int32Array | undefined;
}

/** Analyzes each distinct value once, then inverts the column. */
export function buildFieldTerms(field: MappedField, column: ColumnValues): FieldTermsData {
  const terms = new TextTable();
  const { tokensOfValue, hasGraphs } = analyzeValues(field, column, terms);
  const { termsOfDocument, frequencies } = gatherTerms(column, tokensOfValue, terms.size);
  return {
    terms: terms.data,
    tokensOfValue,
    hasGraphs,
    termsOfDocument,
    ...invert(termsOfDocument, frequencies, column),
  };
}

function rowCount({ documents, documentCount }: ColumnValues): number {
  return documents?.length ?? documentCount;
}

function analyzeValues(
  field: MappedField,
  column: ColumnValues,
  terms: TextTable,
): Pick<FieldTermsData, "tokensOfValue" | "hasGraphs"> {
  const { table, values } = column;
  // A shared table also has values that this field never got, and might not be able to read.
  const held = new Uint8Array(table.size);
  for (let row = rowCount(column) - 1; row >= 0; row--) {
    for (let at = countOf(values, row) - 1; at >= 0; at--) held[itemOf(values, row, at)] = 1;
  }
  const tokensOfValue = new RowListsBuilder(table.size);
  let hasGraphs = false;
  for (let value = 0; value < table.size; value++) {
    const indexed = held[value] ? field.index(table.text(value)) : undefined;
    if (indexed === undefined) continue;
    hasGraphs ||= isGraph(indexed.tokens);
    let previous = -1;
    for (const { text, position } of indexed.tokens) {
      tokensOfValue.add(value, terms.intern(text) * 2 + (position === previous ? 1 : 0));
      previous = position;
    }
  }
  return { tokensOfValue: tokensOfValue.finish(), hasGraphs };
}

function gatherTerms(
  column: ColumnValues,
  tokensOfValue: RowLists,
  termCount: number,
): { termsOfDocument: RowLists; frequencies: Int32Array } {
  const { values, documents } = column;
  const termsOfDocument = new RowListsBuilder(column.documentCount);
  const frequencies = new Int32Array(termCount);
  const lastHolder = new Int32Array(termCount).fill(-1);
  for (let row = 0, rows = rowCount(column); row < rows; row++) {
    const document = documents === undefined ? row : documents[row];
    for (let i = 0, valueCount = countOf(values, row); i < valueCount; i++) {
      const value = itemOf(values, row, i);
      for (let j = 0, tokenCount = countOf(tokensOfValue, value); j < tokenCount; j++) {
        const term = itemOf(tokensOfValue, value, j) >> 1;
        if (lastHolder[term] === document) continue;
        lastHolder[term] = document;
        frequencies[term]++;
        termsOfDocument.add(document, term);
      }
    }
  }
  return { termsOfDocument: termsOfDocument.finish(), frequencies };
}

function invert(
  termsOfDocument: RowLists,
  frequencies: Int32Array,
  { documentCount }: ColumnValues,
): { postingStarts: Int32Array; postings: Int32Array } {
  const postingStarts = sharedInts(frequencies.length + 1);
  for (let term = 0; term < frequencies.length; term++)
    postingStarts[term + 1] = postingStarts[term] + frequencies[term];
  const postings = sharedInts(postingStarts[frequencies.length]);
  const next = postingStarts.slice();
  for (let document = 0; document < documentCount; document++) {
    for (let at = 0, count = countOf(termsOfDocument, document); at < count; at++) {
      postings[next[itemOf(termsOfDocument, document, at)]++] = document;
    }
  }
  return { postingStarts, postings };
}
