export interface CacheBounds {
  /** The weight of one generation. The cache holds two at most. */
  readonly weight: number;
  /** No entry is returned longer than this after it was set. */
  readonly maxAgeMs?: number;
}

/** A map of bounded size. When its young generation is full or old enough, the one before it is dropped whole. */
export class RecentCache<Value> {
  private young = new Map<string, Value>();
  private old = new Map<string, Value>();
  private weight = 0;
  private bornMs = performance.now();

  constructor(private readonly bounds: CacheBounds) {}

  get(key: string): Value | undefined {
    const { maxAgeMs } = this.bounds;
    if (maxAgeMs !== undefined) this.expire(maxAgeMs / 2);
    return this.young.get(key) ?? this.old.get(key);
  }

  set(key: string, value: Value, weight = 1): Value {
    if (this.weight + weight > this.bounds.weight) this.beginGeneration();
    this.young.set(key, value);
    this.weight += weight;
    return value;
  }

  delete(key: string): void {
    this.young.delete(key);
    this.old.delete(key);
  }

  private expire(generationMs: number): void {
    const ageMs = performance.now() - this.bornMs;
    if (ageMs <= generationMs) return;
    this.beginGeneration();
    if (ageMs > 2 * generationMs) this.old.clear();
    else this.bornMs -= ageMs - generationMs;
  }

  private beginGeneration(): void {
    [this.old, this.young, this.weight, this.bornMs] = [this.young, new Map(), 0, performance.now()];
  }
}
