import { badRequest } from "./api-error.js";

/** The parameters of a URL or of a bulk item, read as strictly as Elasticsearch reads them. */
export class Parameters {
  constructor(private readonly values: ReadonlyMap<string, string>) {}

  with(overrides: Iterable<readonly [string, string]>): Parameters {
    return new Parameters(new Map([...this.values, ...overrides]));
  }

  text(name: string): string | undefined {
    return this.values.get(name);
  }

  flag(name: string): boolean | undefined {
    const text = this.values.get(name);
    if (text === undefined) return undefined;
    if (text !== "" && text !== "true" && text !== "false") throw badRequest(`[${name}] must be true or false`);
    return text !== "false";
  }

  integer(name: string): number | undefined {
    const text = this.values.get(name);
    if (text === undefined) return undefined;
    const number = Number(text);
    if (!/^[+-]?\d+$/.test(text) || (number | 0) !== number) throw badRequest(`[${name}] must be a 32-bit integer`);
    return number;
  }
}
