import type { Token } from "./tokenizer.js";

const FIXED_TEXT = new Map([
  ["startObject", "{"],
  ["endObject", "}"],
  ["startArray", "["],
  ["endArray", "]"],
  ["startKey", '"'],
  ["endKey", '":'],
  ["startString", '"'],
  ["endString", '"'],
  ["trueValue", "true"],
  ["falseValue", "false"],
  ["nullValue", "null"],
]);
const PARTS_PER_BLOCK = 4096;

/** Writes the tokens of one value as one line of JSON, with its keys in order and its numbers as they were spelled. */
export class ValueText {
  private text = "";
  private parts: string[] = [];
  private depth = 0;
  private followsValue = false;

  /** Past `maxLength` the text stops growing. */
  constructor(private readonly maxLength: number) {}

  /** Returns the text once the token ends the value. */
  add(token: Token): string | undefined {
    const { name } = token;
    const closes = name === "endObject" || name === "endArray";
    if (this.text.length <= this.maxLength) {
      if (this.followsValue && !closes) this.parts.push(",");
      this.parts.push(textOf(token));
    }
    if (name === "startObject" || name === "startArray") this.depth++;
    if (closes) this.depth--;
    this.followsValue = closes || name === "endString" || name === "endNumber" || name.endsWith("Value");
    const isWhole = this.followsValue && this.depth === 0;
    // Joined in blocks, since a string of millions of small pieces takes many times its length.
    if (isWhole || this.parts.length >= PARTS_PER_BLOCK) {
      this.text += this.parts.join("");
      this.parts = [];
    }
    return isWhole ? this.text : undefined;
  }
}

function textOf(token: Token): string {
  if (token.name === "stringChunk") return JSON.stringify(token.value).slice(1, -1);
  return token.name === "numberChunk" ? token.value : (FIXED_TEXT.get(token.name) ?? "");
}
