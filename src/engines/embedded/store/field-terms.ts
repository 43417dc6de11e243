import { countOf, itemOf } from "../../../base/tables/row-lists.js";
import { sharedInts } from "../../../base/tables/shared-arrays.js";
import type { AnalyzedField } from "./field-analysis.js";

export interface FieldTermsData extends AnalyzedField {
  /** The documents that hold term `t` are `postings` from `postingStarts[t]` up to `postingStarts[t + 1]`. */
  readonly postingStarts: Int32Array;
  readonly postings: Int32Array;
}

/** Adds the postings. */
export function invert(analyzed: AnalyzedField, documentCount: number): FieldTermsData {
  const { termsOfDocument, terms } = analyzed;
  const postingStarts = sharedInts(terms.size + 1);
  for (let document = 0; document < documentCount; document++) {
    for (let at = countOf(termsOfDocument, document) - 1; at >= 0; at--) {
      postingStarts[itemOf(termsOfDocument, document, at)]++;
    }
  }
  for (let term = 1; term <= terms.size; term++) postingStarts[term] += postingStarts[term - 1];
  const postings = sharedInts(postingStarts[terms.size]);
  // Filling each term's postings from their end leaves their start behind.
  for (let document = documentCount - 1; document >= 0; document--) {
    for (let at = countOf(termsOfDocument, document) - 1; at >= 0; at--) {
      postings[--postingStarts[itemOf(termsOfDocument, document, at)]] = document;
    }
  }
  return { ...analyzed, postingStarts, postings };
}
