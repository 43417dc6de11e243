import { IntList } from "../../../base/tables/int-list.js";

const BLOCK_BYTES = 1 << 22;

/** The documents' JSON, in blocks outside the JavaScript heap. */
export class SourceStore {
  private readonly blocks: Buffer[] = [];
  private used = 0;
  /** Three integers for each document: its block, its start and its end. */
  private readonly places = new IntList();

  add(json: string): void {
    const most = json.length * 3;
    if (this.used + most > (this.blocks.at(-1)?.length ?? 0)) {
      this.blocks.push(Buffer.allocUnsafeSlow(Math.max(BLOCK_BYTES, most)));
      this.used = 0;
    }
    const block = this.blocks.length - 1;
    this.places.push(block);
    this.places.push(this.used);
    this.used += this.blocks[block].write(json, this.used);
    this.places.push(this.used);
  }

  json(document: number): string {
    const { items } = this.places;
    const at = document * 3;
    return this.blocks[items[at]].toString("utf8", items[at + 1], items[at + 2]);
  }
}
