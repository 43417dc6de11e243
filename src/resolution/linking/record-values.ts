import { IntList } from "../../base/tables/int-list.js";
import type { TextTable } from "../../base/tables/text-table.js";
import type { FieldReading, ValueSink } from "../value-reader.js";

/** The attribute values of every record, as numbers, side by side so that pooling a record is one read. */
export interface RecordValues {
  /** Record `r` has the pairs from `starts[r]` up to `starts[r + 1]`. */
  readonly starts: Int32Array;
  /** Pairs of an attribute's ordinal and a value's number in that attribute's table, or `NO_VALUE`. */
  readonly pairs: Int32Array;
}

/** The field holds a blank or an ignored value. */
export const NO_VALUE = -1;

export class RecordValuesBuilder implements ValueSink {
  private readonly starts = new IntList();
  private readonly pairs = new IntList();

  /** `tables` has one table for each attribute of the model. */
  constructor(private readonly tables: readonly TextTable[]) {
    this.starts.push(0);
  }

  value({ ordinal }: FieldReading, text: string): void {
    this.add(ordinal, this.tables[ordinal].intern(text));
  }

  noValue({ ordinal }: FieldReading): void {
    this.add(ordinal, NO_VALUE);
  }

  endRecord(): void {
    this.starts.push(this.pairs.length);
  }

  finish(): RecordValues {
    return { starts: this.starts.view(), pairs: this.pairs.view() };
  }

  private add(attribute: number, value: number): void {
    const { pairs, starts } = this;
    const last = pairs.length - 2;
    // A multi-field gives its parent's value again.
    if (last >= starts.items[starts.length - 1] && pairs.items[last] === attribute && pairs.items[last + 1] === value)
      return;
    pairs.push(attribute);
    pairs.push(value);
  }
}
