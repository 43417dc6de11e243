/** One stream of raw values. A field and its multi-fields share one where they receive the same values. */
export interface Column {
  /** The path of the field that owns it. */
  readonly name: string;
  /** Counts from 0 within one mapping. */
  readonly ordinal: number;
  /** The closest nested object above it, or "" for the root. */
  readonly nestedPath: string;
}

export interface IndexedTerm {
  readonly text: string;
  readonly position: number;
  /** Analyzers give these two, which tell a graph of tokens from a row. */
  readonly positionLength?: number;
  readonly type?: string;
}

export interface IndexedValue {
  readonly tokens: readonly IndexedTerm[];
  /** How many positions the value took, holes at its end included. */
  readonly positions: number;
}

/**
 * Every field indexes terms, which are text. Numbers, dates, addresses and points are encoded so that the code point
 * order of their terms is their own order.
 */
export interface MappedField {
  readonly name: string;
  readonly type: string;
  readonly column: Column;
  readonly positionGap: number;
  /** The format of a date field. */
  readonly dateFormat?: string;
  /** The terms of a raw value from a parsed document. Undefined where the field drops it, as `ignore_above` does. */
  index(raw: string): IndexedValue | undefined;
}

/** A document that the mapping accepted, or one nested object of it: `values[i]` belongs to `columns[i]`. */
export interface ParsedDocument {
  readonly columns: Column[];
  readonly values: string[];
  /** The nested objects directly below this one. */
  readonly children: { readonly path: string; readonly document: ParsedDocument }[];
}
