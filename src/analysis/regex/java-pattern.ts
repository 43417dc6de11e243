import type { Options } from "../options.js";

/** A match's groups, by Java's numbers. A group that took no part starts and ends at -1. */
export interface Match {
  start(group?: number): number;
  end(group?: number): number;
}

/** A Java regular expression. */
export class JavaPattern {
  readonly groupCount: number;
  private readonly regExp: RegExp;

  constructor(readonly source: string) {
    this.regExp = new RegExp(source, "dgu");
    this.groupCount = (new RegExp(`${source}|`, "u").exec("")?.length ?? 1) - 1;
  }

  /** Every match that repeated calls of Java's `find` give. */
  findAll(text: string): Match[] {
    return [...text.matchAll(this.regExp)].map(({ indices }) => ({
      start: (group = 0) => indices?.[group]?.[0] ?? -1,
      end: (group = 0) => indices?.[group]?.[1] ?? -1,
    }));
  }

  matchesWhole(text: string): boolean {
    return new RegExp(`^(?:${this.source})$`, "u").test(text);
  }

  /** Java's `replaceAll` or `replaceFirst`. */
  replacer(replacement: string, all = true): (text: string) => string {
    const regExp = new RegExp(this.source, all ? "gu" : "u");
    return (text) => text.replace(regExp, replacement);
  }
}

/** Compiles the pattern found under `key`, with Java's flag names joined by bars. Throws a `ConfigError`. */
export function compilePattern(options: Options, key: string, source: string, flags = ""): JavaPattern {
  if (flags !== "") throw options.unsupported("flags");
  try {
    return new JavaPattern(source);
  } catch {
    throw options.unsupported(key, source);
  }
}
