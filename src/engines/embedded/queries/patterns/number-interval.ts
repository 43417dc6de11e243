import type { Language, Languages } from "./language.js";

const ZERO = 48;

/** The numbers from `low` to `high`, with exactly `width` digits or, without a width, with any leading zeros. */
export function numberInterval(languages: Languages, low: number, high: number, width: number | undefined): Language {
  const padded = (digits: number): Language => {
    const last = Math.min(high, 10 ** digits - 1);
    if (low > last) return languages.nothing;
    return digitsBetween(languages, String(low).padStart(digits, "0"), String(last).padStart(digits, "0"));
  };
  if (width !== undefined) return padded(width);
  const zeros = languages.repeat(languages.range(ZERO, ZERO), 0, Number.POSITIVE_INFINITY);
  return languages.sequence([zeros, languages.or([...String(high)].map((_, index) => padded(index + 1)))]);
}

/** `low` and `high` are equally long. */
function digitsBetween(languages: Languages, low: string, high: string): Language {
  if (/^0*$/.test(low) && /^9*$/.test(high))
    return languages.repeat(languages.range(ZERO, ZERO + 9), low.length, low.length);
  const [first, last] = [low.charCodeAt(0), high.charCodeAt(0)];
  const branches: Language[] = [];
  for (let digit = first; digit <= last; digit++) {
    const from = digit === first ? low.slice(1) : "0".repeat(low.length - 1);
    const to = digit === last ? high.slice(1) : "9".repeat(low.length - 1);
    branches.push(languages.sequence([languages.range(digit, digit), digitsBetween(languages, from, to)]));
  }
  return languages.or(branches);
}
