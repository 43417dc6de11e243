/** Mulberry32: numbers in [0, 1) that depend only on the seed. */
export function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

export const between = (random, min, max) => min + Math.floor(random() * (max - min + 1));

export const pick = (random, items) => items[between(random, 0, items.length - 1)];

export const several = (random, min, max, make) => Array.from({ length: between(random, min, max) }, () => make());

/** An object with about half of these options, each with one of its values. */
export function someOptions(random, valuesByOption) {
  const chosen = Object.entries(valuesByOption).filter(() => random() < 0.5);
  return Object.fromEntries(chosen.map(([option, values]) => [option, pick(random, values)]));
}
