import { endOfString } from "./json.js";

/** Where a member's value stands in JSON text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface MemberSpan extends Span {
  readonly key: string;
}

/** Sets one top-level member in the text of a JSON object, and leaves every other character as it is. */
export function withMember(json: string, key: string, valueJson: string): string {
  return memberSetter(key)(json, valueJson);
}

/** `withMember` for many texts. */
export function memberSetter(key: string): (json: string, valueJson: string) => string {
  const quotedKey = JSON.stringify(key);
  const [asFirst, asLater] = [`${quotedKey}:`, `,${quotedKey}:`];
  // A search for a quote stops at every string of the text.
  const telltale = quotedKey.slice(1);
  return (json, valueJson) => {
    // An escape could spell the key in another way.
    const mayHaveKey = json.includes(telltale) || json.includes("\\");
    const spans = mayHaveKey ? membersOf(json).filter((member) => member.key === key) : undefined;
    if (spans?.length) return replaceSpans(json, spans, () => valueJson);
    const close = json.endsWith("}") ? json.length - 1 : json.lastIndexOf("}");
    const label = json[endBefore(json, close) - 1] === "{" ? asFirst : asLater;
    return json.slice(0, close) + label + valueJson + json.slice(close);
  };
}

/** Takes one top-level member out of the text of a JSON object. It undoes `withMember` to the character. */
export function withoutMember(json: string, key: string): string {
  if (!json.includes(JSON.stringify(key)) && !json.includes("\\")) return json;
  const members = membersOf(json);
  const at = members.findIndex((member) => member.key === key);
  if (at < 0) return json;
  const start = at === 0 ? json.indexOf('"') : json.indexOf(",", members[at - 1].end);
  const end = at === 0 && members.length > 1 ? json.indexOf(",", members[at].end) + 1 : members[at].end;
  return withoutMember(json.slice(0, start) + json.slice(end), key);
}

/** `spans` are in order and do not overlap. */
export function replaceSpans<S extends Span>(
  json: string,
  spans: readonly S[],
  replace: (text: string, span: S) => string,
): string {
  let result = "";
  let copied = 0;
  for (const span of spans) {
    result += json.slice(copied, span.start) + replace(json.slice(span.start, span.end), span);
    copied = span.end;
  }
  return result + json.slice(copied);
}

/** The members of the object that `json` spells, repeated keys included. */
export function membersOf(json: string): MemberSpan[] {
  return elementsOf(json).map(({ start, end }) => {
    const keyEnd = endOfString(json, start);
    const key: string = JSON.parse(json.slice(start, keyEnd));
    return { key, start: startAfter(json, json.indexOf(":", keyEnd) + 1), end };
  });
}

/** What stands between the commas of the array or object that `json` spells. */
export function elementsOf(json: string): Span[] {
  const spans: Span[] = [];
  let start = startAfter(json, startAfter(json, 0) + 1);
  for (let at = start, depth = 1; depth > 0 && at < json.length; at++) {
    const character = json[at];
    if (character === '"') at = endOfString(json, at) - 1;
    else if (character === "{" || character === "[") depth++;
    else if (character === "}" || character === "]") depth--;
    if (at > start && (depth === 0 || (depth === 1 && character === ","))) {
      spans.push({ start, end: endBefore(json, at) });
      start = startAfter(json, at + 1);
    }
  }
  return spans;
}

function startAfter(json: string, from: number): number {
  let at = from;
  while (json.charCodeAt(at) <= 32) at++;
  return at;
}

function endBefore(json: string, from: number): number {
  let at = from;
  while (json.charCodeAt(at - 1) <= 32) at--;
  return at;
}
