import { isObject, type Json, type JsonObject } from "../base/json.js";
import { isBlank } from "../base/text.js";
import { seededRandom } from "./random.js";

export interface SampledRecord {
  /** The index of its source among those given. */
  readonly source: number;
  readonly document: JsonObject;
  /** An ID that came beside the document. */
  readonly id?: string;
}

/** Keeps all records up to a limit, and past it an even sample of them. */
export class RecordSample {
  readonly records: SampledRecord[] = [];
  /** How many records were offered. */
  total = 0;
  private readonly random = seededRandom(1);

  constructor(private readonly limit: number) {}

  offer(record: SampledRecord): void {
    const place = this.total++ < this.limit ? this.records.length : Math.floor(this.random() * this.total);
    if (place < this.limit) this.records[place] = record;
  }
}

/** Calls `found` with the dotted path and the text of each value in a document that is not blank. */
export function forEachValue(node: Json, found: (field: string, text: string) => void, path = ""): void {
  if (typeof node === "string") {
    if (!isBlank(node)) found(path, node);
  } else if (Array.isArray(node)) for (const item of node) forEachValue(item, found, path);
  else if (isObject(node)) for (const key in node) forEachValue(node[key], found, path === "" ? key : `${path}.${key}`);
  else if (node !== null) found(path, String(node));
}
