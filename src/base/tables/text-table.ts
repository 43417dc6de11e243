import { grownBytes, grownInts, sharedBytes, sharedInts } from "./shared-arrays.js";
import { type StagedData, StagedTexts } from "./staged-texts.js";

const BLOCK = 128;
const single = new StagedTexts();
const fetched = new Int32Array(BLOCK);

export interface TextTableData {
  /** Each UTF-16 unit in one to three bytes, so that lone surrogates survive and bytes sort as units do. */
  readonly bytes: Uint8Array;
  readonly starts: Int32Array;
  /** An open-addressed hash table of pairs: a text's hash, and its number plus 1. */
  readonly slots: Int32Array;
  readonly size: number;
}

/** Numbers distinct texts from 0. They live outside the JavaScript heap, where worker threads can read them. */
export class TextTable {
  size: number;
  private bytes: Uint8Array;
  private starts: Int32Array;
  private slots: Int32Array;
  private decoder: Buffer | undefined;

  constructor(data?: TextTableData) {
    this.bytes = data?.bytes ?? sharedBytes(256);
    this.starts = data?.starts ?? sharedInts(16);
    this.slots = data?.slots ?? sharedInts(32);
    this.size = data?.size ?? 0;
  }

  get data(): TextTableData {
    return { bytes: this.bytes, starts: this.starts, slots: this.slots, size: this.size };
  }

  get byteLength(): number {
    return this.starts[this.size];
  }

  /** Takes over what a copy of this table has grown into. */
  adopt({ bytes, starts, slots, size }: TextTableData): void {
    this.bytes = bytes;
    this.starts = starts;
    this.slots = slots;
    this.size = size;
    this.decoder = undefined;
  }

  /** The text's number, which is new if the text is. Only one thread at a time may intern. */
  intern(text: string): number {
    single.clear();
    return this.internStaged(single, single.add(text));
  }

  /** The number of each text. */
  internAll(staged: StagedData): Int32Array {
    const numbers = new Int32Array(staged.count);
    for (let first = 0; first < staged.count; first += BLOCK) {
      const end = Math.min(first + BLOCK, staged.count);
      this.fetchEarly(staged.hashes, first, end - first);
      for (let entry = first; entry < end; entry++) numbers[entry] = this.internStaged(staged, entry);
    }
    return numbers;
  }

  /** The text's number, or -1. */
  find(text: string): number {
    single.clear();
    return this.slots[this.locate(single, single.add(text)) + 1] - 1;
  }

  text(number: number): string {
    const { bytes } = this;
    const start = this.starts[number];
    const end = this.starts[number + 1];
    for (let at = start; at < end; at++) if (bytes[at] > 0x7f) return decode(bytes, start, end);
    this.decoder ??= Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    return this.decoder.toString("latin1", start, end);
  }

  /** Orders two of the texts by UTF-16 unit. */
  compare(a: number, b: number): number {
    const { bytes, starts } = this;
    let i = starts[a];
    let j = starts[b];
    for (; i < starts[a + 1] && j < starts[b + 1]; i++, j++) if (bytes[i] !== bytes[j]) return bytes[i] - bytes[j];
    return starts[a + 1] - i - (starts[b + 1] - j);
  }

  /** A look-up waits for memory three times. The processor overlaps such waits only in tight loops without a branch. */
  private fetchEarly(hashes: Int32Array, first: number, count: number): void {
    const { slots, starts, bytes } = this;
    const mask = slots.length - 2;
    for (let at = 0; at < count; at++) fetched[at] = slots[((hashes[first + at] << 1) & mask) + 1] - 1;
    for (let at = 0; at < count; at++) fetched[at] = starts[fetched[at] & ~(fetched[at] >> 31)];
    for (let at = 0; at < count; at++) fetched[at] = bytes[fetched[at]];
  }

  private internStaged(staged: StagedData, entry: number): number {
    const slot = this.locate(staged, entry);
    return this.slots[slot + 1] === 0 ? this.append(slot, staged, entry) : this.slots[slot + 1] - 1;
  }

  /** The slot that holds a staged text, or the free one where it belongs. */
  private locate(staged: StagedData, entry: number): number {
    const hash = staged.hashes[entry];
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] !== 0 && !(slots[slot] === hash && this.equalsStaged(slots[slot + 1] - 1, staged, entry))) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  private equalsStaged(number: number, staged: StagedData, entry: number): boolean {
    const { bytes } = this;
    const start = this.starts[number];
    const { bytes: other, starts } = staged;
    const from = starts[entry];
    const length = starts[entry + 1] - from;
    if (this.starts[number + 1] - start !== length) return false;
    for (let at = 0; at < length; at++) if (bytes[start + at] !== other[from + at]) return false;
    return true;
  }

  private append(slot: number, staged: StagedData, entry: number): number {
    const number = this.size++;
    const start = this.starts[number];
    const { bytes: other, starts } = staged;
    const from = starts[entry];
    const length = starts[entry + 1] - from;
    if (start + length >= this.bytes.length) {
      this.bytes = grownBytes(this.bytes, start + length + 1);
      this.decoder = undefined;
    }
    if (number + 2 > this.starts.length) this.starts = grownInts(this.starts, number + 2);
    const { bytes } = this;
    for (let at = 0; at < length; at++) bytes[start + at] = other[from + at];
    this.starts[number + 1] = start + length;
    this.slots[slot] = staged.hashes[entry];
    this.slots[slot + 1] = number + 1;
    if (this.size * 3 > this.slots.length) this.slots = rehashed(this.slots);
    return number;
  }
}

function decode(bytes: Uint8Array, start: number, end: number): string {
  let text = "";
  for (let at = start; at < end; ) {
    const lead = bytes[at++];
    let unit = lead;
    if (lead >= 0xe0) unit = ((lead & 0x0f) << 12) | ((bytes[at++] & 0x3f) << 6) | (bytes[at++] & 0x3f);
    else if (lead >= 0xc0) unit = ((lead & 0x1f) << 6) | (bytes[at++] & 0x3f);
    text += String.fromCharCode(unit);
  }
  return text;
}

function rehashed(old: Int32Array): Int32Array {
  const slots = sharedInts(old.length * 2);
  const mask = slots.length - 2;
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    let slot = (old[from] << 1) & mask;
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = old[from];
    slots[slot + 1] = old[from + 1];
  }
  return slots;
}
