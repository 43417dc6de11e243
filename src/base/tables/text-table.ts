import { grownBytes, grownInts, sharedBytes, sharedInts } from "./shared-arrays.js";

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
  // A field, its multi-fields and its attribute ask for the same text one after another.
  private lastText: string | undefined;
  private lastNumber = -1;
  // What `locate` learned of the text that it staged.
  private stagedLength = 0;
  private stagedHash = 0;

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

  /** The text's number, which is new if the text is. Only the thread that made the table may call this. */
  intern(text: string): number {
    if (text === this.lastText) return this.lastNumber;
    const slot = this.locate(text);
    this.lastText = text;
    this.lastNumber = this.slots[slot + 1] === 0 ? this.append(slot) : this.slots[slot + 1] - 1;
    return this.lastNumber;
  }

  /** The text's number, or -1. */
  find(text: string): number {
    return this.slots[this.locate(text) + 1] - 1;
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

  /** The slot that holds the text, or the free one where it belongs. */
  private locate(text: string): number {
    const length = stage(text);
    const hash = hashOfStaged(length);
    this.stagedLength = length;
    this.stagedHash = hash;
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] !== 0 && !(slots[slot] === hash && this.equalsStaged(slots[slot + 1] - 1, length))) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  private equalsStaged(number: number, length: number): boolean {
    const { bytes } = this;
    const start = this.starts[number];
    if (this.starts[number + 1] - start !== length) return false;
    for (let at = 0; at < length; at++) if (bytes[start + at] !== staged[at]) return false;
    return true;
  }

  private append(slot: number): number {
    const number = this.size++;
    const start = this.starts[number];
    const length = this.stagedLength;
    if (start + length > this.bytes.length) {
      this.bytes = grownBytes(this.bytes, start + length);
      this.decoder = undefined;
    }
    if (number + 2 > this.starts.length) this.starts = grownInts(this.starts, number + 2);
    const { bytes } = this;
    for (let at = 0; at < length; at++) bytes[start + at] = staged[at];
    this.starts[number + 1] = start + length;
    this.slots[slot] = this.stagedHash;
    this.slots[slot + 1] = number + 1;
    if (this.size * 3 > this.slots.length) this.slots = rehashed(this.slots);
    return number;
  }
}

/** The bytes of the text that is being looked up. */
let staged = new Uint8Array(1024);

function stage(text: string): number {
  if (text.length * 3 > staged.length) staged = new Uint8Array(text.length * 3);
  const bytes = staged;
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit < 0x80) bytes[length++] = unit;
    else {
      if (unit < 0x800) bytes[length++] = 0xc0 | (unit >> 6);
      else {
        bytes[length++] = 0xe0 | (unit >> 12);
        bytes[length++] = 0x80 | ((unit >> 6) & 0x3f);
      }
      bytes[length++] = 0x80 | (unit & 0x3f);
    }
  }
  return length;
}

/** FNV-1a, with the high bits folded into the low ones that pick the slot. */
function hashOfStaged(length: number): number {
  const bytes = staged;
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < length; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash ^ (hash >>> 15);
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
