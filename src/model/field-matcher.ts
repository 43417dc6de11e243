import Mustache from "mustache";
import { ConfigError, messageOf } from "../base/errors.js";
import { isObject, type Json, type JsonObject, setOwn } from "../base/json.js";
import type { Matcher, Params } from "./entity-model.js";
import { allowNoEdits, liftFuzzyCut } from "./fuzzy-clauses.js";
import { escapeFor } from "./value-escapes.js";

/** Stands for the value between filling in a template and compiling it. No model holds these noncharacters. */
const VALUE = "\ufdd0value\ufdd1";
const VALUE_TAG = /\{\{ *value *\}\}/g;

type Fill = (value: string) => Json;

export interface Binding {
  readonly field: string;
  /** The attribute's params, which win over the matcher's. */
  readonly params: Params;
  /** Leave a fuzzy query to keep only its best variants, as a cluster does by default. */
  readonly keepFuzzyCut: boolean;
  readonly withoutFuzziness?: boolean;
}

/** Renders a matcher's template once, for one field. What remains puts a value into the clause, as data. */
export function bindMatcher(
  matcher: Matcher,
  { field, params, keepFuzzyCut, withoutFuzziness }: Binding,
): { readonly field: string; clause(value: string): JsonObject } {
  const merged = new Map([...matcher.params, ...params]);
  const rendered = mapText(matcher.clause, (text) => render(text, matcher, field, merged)) as JsonObject;
  const whole = keepFuzzyCut ? rendered : liftFuzzyCut(rendered);
  const fill = compile(withoutFuzziness ? allowNoEdits(whole) : whole, [], matcher);
  return { field, clause: (value) => fill(value) as JsonObject };
}

function mapText(json: Json, change: (text: string) => string): Json {
  if (typeof json === "string") return change(json);
  if (Array.isArray(json)) return json.map((item) => mapText(item, change));
  if (!isObject(json)) return json;
  return Object.fromEntries(Object.entries(json).map(([key, item]) => [change(key), mapText(item, change)]));
}

function render(template: string, matcher: Matcher, field: string, params: Params): string {
  if (!template.includes("{{")) return template;
  const lookUp = (name: string): string | undefined => {
    if (name === "field") return field;
    if (name === "value") return VALUE;
    return name.startsWith("params.") ? params.get(name.slice("params.".length))?.replace(VALUE_TAG, VALUE) : undefined;
  };
  const renderSpans = (spans: Mustache.TemplateSpans): string =>
    spans
      .map(([kind, name, start, end, inner]) => {
        if (kind === "text") return name;
        if (kind === "!") return "";
        const text = lookUp(name);
        if (kind === "#" || kind === "^") {
          const holds = text !== undefined && !["", "false", "null"].includes(text);
          return holds === (kind === "#") ? renderSpans(inner as Mustache.TemplateSpans) : "";
        }
        if (text === undefined && name.startsWith("params.")) throw missingParam(matcher, name.slice("params.".length));
        // As in zentity, a tag that names nothing stays in the query.
        return text ?? template.slice(start, end);
      })
      .join("");
  return renderSpans(parse(template, matcher));
}

function parse(template: string, matcher: Matcher): Mustache.TemplateSpans {
  try {
    // A writer of our own, as the shared one would cache every template that a server's callers ever send.
    return new Mustache.Writer().parse(template);
  } catch (error) {
    const fix = "close each {{ with }}, and each section within the same string.";
    throw mistake(matcher, "invalid-template", `is not a Mustache template: ${messageOf(error)}`, fix);
  }
}

function compile(json: Json, keys: readonly string[], matcher: Matcher): Fill {
  if (!JSON.stringify(json).includes(VALUE)) return () => json;
  if (typeof json === "string") return compileText(json, keys, matcher);
  if (Array.isArray(json)) {
    const items = json.map((item) => compile(item, keys, matcher));
    return (value) => items.map((fill) => fill(value));
  }
  const members = Object.entries(json as JsonObject).map(([key, item]) => ({
    name: key.split(VALUE),
    fill: compile(item, [...keys, key], matcher),
  }));
  return (value) => {
    const object: JsonObject = {};
    for (const { name, fill } of members) setOwn(object, name.length === 1 ? name[0] : name.join(value), fill(value));
    return object;
  };
}

function compileText(text: string, keys: readonly string[], matcher: Matcher): Fill {
  const asData = escapeFor(keys);
  if (asData === undefined) {
    const fix = 'pass it in the script\'s "params", and read it from there.';
    throw mistake(matcher, "value-in-script", "puts {{ value }} into the code of a script", fix);
  }
  const parts = text.split(VALUE);
  return text === VALUE ? asData : (value) => parts.join(asData(value));
}

function missingParam(matcher: Matcher, name: string): ConfigError {
  const fix = `add "${name}" to the params of the matcher or of the attribute.`;
  return mistake(matcher, "missing-param", `needs the param "${name}"`, fix);
}

function mistake(matcher: Matcher, code: string, what: string, fix: string): ConfigError {
  const path = ["matchers", matcher.name, "clause"];
  return new ConfigError([{ code, message: `'${path.join(".")}' ${what}`, path, fix }]);
}
