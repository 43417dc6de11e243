import { grownBytes, grownInts, sharedBytes, sharedInts } from "./shared-arrays.js";

export interface StagedData {
  readonly bytes: Uint8Array;
  /** Entry `e` has the bytes from `starts[e]` up to `starts[e + 1]`. */
  readonly starts: Int32Array;
  readonly hashes: Int32Array;
  readonly count: number;
}

/** Texts on their way into a table: each as the bytes that the table keeps, with their hash. */
export class StagedTexts implements StagedData {
  bytes = sharedBytes(256);
  starts = sharedInts(16);
  hashes = sharedInts(16);
  count = 0;

  get data(): StagedData {
    return { bytes: this.bytes, starts: this.starts, hashes: this.hashes, count: this.count };
  }

  clear(): void {
    this.count = 0;
  }

  /** Returns the text's entry. */
  add(text: string): number {
    const entry = this.count++;
    const start = this.starts[entry];
    if (start + text.length * 3 > this.bytes.length || entry + 2 > this.starts.length)
      this.grow(start + text.length * 3);
    const { bytes } = this;
    let end = start;
    // FNV-1a over the UTF-16 units.
    let hash = 0x811c9dc5 | 0;
    for (let at = 0; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      hash = Math.imul(hash ^ unit, 0x01000193);
      if (unit < 0x80) bytes[end++] = unit;
      else {
        if (unit < 0x800) bytes[end++] = 0xc0 | (unit >> 6);
        else {
          bytes[end++] = 0xe0 | (unit >> 12);
          bytes[end++] = 0x80 | ((unit >> 6) & 0x3f);
        }
        bytes[end++] = 0x80 | (unit & 0x3f);
      }
    }
    this.starts[entry + 1] = end;
    // The low bits pick a slot, so the high ones are folded into them.
    this.hashes[entry] = hash ^ (hash >>> 15);
    return entry;
  }

  private grow(byteLength: number): void {
    if (byteLength > this.bytes.length) this.bytes = grownBytes(this.bytes, byteLength);
    if (this.count < this.starts.length) return;
    this.starts = grownInts(this.starts, this.count + 1);
    this.hashes = grownInts(this.hashes, this.count + 1);
  }
}
