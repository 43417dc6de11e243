import type { Token } from "./tokenizer.js";

const MAX_KEY_LENGTH = 1000;

/** Follows tokens, to tell where in a JSON text they stand. */
export class KeyPath {
  /** For each open object its latest key, and `null` for each open array. */
  private readonly open: (string | null)[] = [];
  private inKey = false;

  get depth(): number {
    return this.open.length;
  }

  get inArray(): boolean {
    return this.open.at(-1) === null;
  }

  get steps(): readonly (string | null)[] {
    return this.open;
  }

  /** The keys that lead here, with dots between them. */
  toString(): string {
    return this.open.filter((key) => key !== null).join(".");
  }

  follow(token: Token): void {
    const last = this.open.length - 1;
    if (token.name === "startObject") this.open.push("");
    else if (token.name === "startArray") this.open.push(null);
    else if (token.name === "endObject" || token.name === "endArray") this.open.pop();
    else if (token.name === "startKey") [this.open[last], this.inKey] = ["", true];
    else if (token.name === "endKey") this.inKey = false;
    else if (token.name === "stringChunk" && this.inKey) {
      this.open[last] = (this.open[last] + token.value).slice(0, MAX_KEY_LENGTH);
    }
  }
}
