import { IntList } from "../../base/tables/int-list.js";
import type { Lane, TextQueue } from "../../base/tables/text-queue.js";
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
  private readonly lanes: Lane[] = [];
  private lastAttribute = -1;
  private lastText: string | undefined;

  /** `tables` has one table for each attribute of the model. */
  constructor(
    private readonly tables: readonly TextTable[],
    private readonly queue: TextQueue,
  ) {
    this.starts.push(0);
  }

  value({ ordinal }: FieldReading, text: string): void {
    if (!this.addPair(ordinal, text)) return;
    this.lanes[ordinal] ??= this.newLane(ordinal);
    this.lanes[ordinal](text, this.pairs.length - 1);
  }

  noValue({ ordinal }: FieldReading): void {
    this.addPair(ordinal, undefined);
  }

  endRecord(): void {
    this.starts.push(this.pairs.length);
    this.lastAttribute = -1;
  }

  finish(): RecordValues {
    this.queue.settle();
    return { starts: this.starts.view(), pairs: this.pairs.view() };
  }

  private newLane(attribute: number): Lane {
    return this.queue.laneTo(this.tables[attribute], (place, value) => {
      this.pairs.items[place] = value;
    });
  }

  /** Returns false for a repeat, as when a multi-field gives its parent's value again. */
  private addPair(attribute: number, text: string | undefined): boolean {
    if (attribute === this.lastAttribute && text === this.lastText) return false;
    this.lastAttribute = attribute;
    this.lastText = text;
    this.pairs.push(attribute);
    this.pairs.push(NO_VALUE);
    return true;
  }
}
