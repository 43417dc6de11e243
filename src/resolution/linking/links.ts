import { sharedBytes } from "../../base/tables/shared-arrays.js";
import { Components } from "./components.js";

export interface LinksData {
  readonly parents: Int32Array;
  readonly states: Uint8Array;
}

const REACHED = 1;
const RUNAWAY = 2;

/** What linking finds out about records, which it knows by number. Several threads may write to it at once. */
export class Links {
  readonly components: Components;
  private readonly states: Uint8Array;

  constructor(records: number | LinksData) {
    this.components = new Components(typeof records === "number" ? records : records.parents);
    this.states = typeof records === "number" ? sharedBytes(records) : records.states;
  }

  get data(): LinksData {
    return { parents: this.components.parents, states: this.states };
  }

  /** These links with room for `count` records, and without those of the whole components that `isLoose` picks. */
  copy(count: number, isLoose: (record: number) => boolean = () => false): Links {
    const copy = new Links(count);
    copy.states.set(this.states);
    for (let record = 0; record < this.states.length; record++) {
      if (!isLoose(record)) copy.components.link(record, this.components.rootOf(record));
    }
    return copy;
  }

  /** A complete job found this record, and so all that the record's own job would find. */
  markReached(record: number): void {
    this.states[record] = REACHED;
  }

  isReached(record: number): boolean {
    return this.states[record] === REACHED;
  }

  /** No complete job reaches such a record, since that job would hold all that this one does. */
  markRunaway(record: number): void {
    this.states[record] = RUNAWAY;
  }

  runaways(): number[] {
    const records: number[] = [];
    for (let at = this.states.indexOf(RUNAWAY); at >= 0; at = this.states.indexOf(RUNAWAY, at + 1)) records.push(at);
    return records;
  }
}
