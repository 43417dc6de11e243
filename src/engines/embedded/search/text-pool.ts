import type { PoolValues } from "../../engine.js";
import type { ScanPool, ValueList } from "../../scanner.js";

/** Presents the pool of each search to a scanner as a job of its own. */
export class TextPool implements ScanPool {
  job = 0;
  private current: PoolValues = new Map();

  begin(pool: PoolValues): void {
    this.job++;
    this.current = pool;
  }

  listOf(attribute: string): ValueList {
    const values = (): readonly string[] => this.current.get(attribute) ?? [];
    return {
      table: undefined,
      get values() {
        return values();
      },
      get count() {
        return values().length;
      },
    };
  }
}
