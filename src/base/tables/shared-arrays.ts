import { tooLargeForMemory } from "../memory.js";

/** Offsets into these arrays are signed 32-bit integers. */
const MAX_LENGTH = 2 ** 31 - 1;

/** Zeros that worker threads can read without a copy. A page takes no memory until it is written. */
export function sharedInts(length: number): Int32Array {
  return new Int32Array(allocate(length, Int32Array.BYTES_PER_ELEMENT));
}

export function sharedBytes(length: number): Uint8Array {
  return new Uint8Array(allocate(length, 1));
}

export function grownInts(array: Int32Array, needed: number): Int32Array {
  const grown = sharedInts(nextLength(array.length, needed));
  grown.set(array);
  return grown;
}

export function grownBytes(array: Uint8Array, needed: number): Uint8Array {
  const grown = sharedBytes(nextLength(array.length, needed));
  grown.set(array);
  return grown;
}

/** Fourfold, because unwritten room is free while each outgrown copy waits for the garbage collector. */
function nextLength(length: number, needed: number): number {
  return Math.max(needed, Math.min(length * 4, MAX_LENGTH));
}

function allocate(length: number, width: number): SharedArrayBuffer {
  if (length > MAX_LENGTH) throw tooLargeForMemory();
  try {
    return new SharedArrayBuffer(length * width);
  } catch (error) {
    throw tooLargeForMemory(error);
  }
}
