const CAPACITY = 50_000;
const LONGEST_KEY = 40;

/** Caches a slow function of a word. Words repeat, so starting afresh when full costs little. */
export function remember<Result extends string | object>(compute: (word: string) => Result): (word: string) => Result {
  const known = new Map<string, Result>();
  return (word) => {
    const found = known.get(word);
    if (found !== undefined) return found;
    const result = compute(word);
    if (known.size >= CAPACITY) known.clear();
    if (word.length <= LONGEST_KEY) known.set(word, result);
    return result;
  };
}
