/** Each byte becomes one character from here on, clear of controls and surrogates. */
const FIRST = 0x100;
const scratch = new DataView(new ArrayBuffer(8));

export function bytesTerm(bytes: readonly number[]): string {
  return String.fromCharCode(...bytes.map((byte) => FIRST + byte));
}

/** Two unsigned 32-bit words, ordered by the first. */
export function wordsTerm(high: number, low: number): string {
  return String.fromCharCode(
    FIRST + (high >>> 24),
    FIRST + ((high >>> 16) & 255),
    FIRST + ((high >>> 8) & 255),
    FIRST + (high & 255),
    FIRST + (low >>> 24),
    FIRST + ((low >>> 16) & 255),
    FIRST + ((low >>> 8) & 255),
    FIRST + (low & 255),
  );
}

export function wordOf(term: string, index: 0 | 1): number {
  let word = 0;
  for (let at = index * 4; at < index * 4 + 4; at++) word = word * 256 + term.charCodeAt(at) - FIRST;
  return word;
}

/** A signed 64-bit integer. */
export function integerTerm(value: number | bigint): string {
  if (typeof value === "number") return wordsTerm(Math.floor(value / 2 ** 32) + 2 ** 31, value >>> 0);
  return wordsTerm(Number(value >> 32n) + 2 ** 31, Number(BigInt.asUintN(32, value)));
}

/** A double, with -0 just below 0. */
export function doubleTerm(value: number): string {
  scratch.setFloat64(0, value);
  const [high, low] = [scratch.getInt32(0), scratch.getInt32(4)];
  return high < 0 ? wordsTerm(~high, ~low) : wordsTerm(high + 2 ** 31, low);
}
