import { ConfigError, type KeyPath, type Problem } from "../base/errors.js";
import { isObject, type Json, type JsonObject } from "../base/json.js";
import { compareUnits, isBlank } from "../base/text.js";
import type {
  Attribute,
  AttributeType,
  EntityModel,
  IndexField,
  Matcher,
  ModelIndex,
  Resolver,
} from "./entity-model.js";
import { FRACTION, ModelEntry, NAME, OBJECT, type Shape, subjectOf, WHOLE_NUMBER } from "./model-entry.js";
import { attributeNameFault, nameFault, toValidName } from "./names.js";
import { toParams } from "./params.js";

export interface ModelRules {
  /** A model can be stored unfinished, but to run it needs an entry in every section and a field in every index. */
  readonly runnable: boolean;
}

interface Reading extends ModelRules {
  readonly problems: Problem[];
}

/** How the named entries of one section are read. */
interface Section<T> {
  readonly noun: string;
  readonly example: string;
  readonly keys: readonly string[];
  nameFault(name: string): string | undefined;
  read(name: string, entry: ModelEntry, reading: Reading): T;
}

const SECTION_NAMES = ["attributes", "indices", "matchers", "resolvers"];
const TYPES: readonly AttributeType[] = ["string", "number", "boolean", "date"];

const TYPE: Shape<AttributeType> = {
  expected: '"string", "number", "boolean" or "date"',
  example: '"string"',
  read: (value) => TYPES.find((type) => type === value),
};

const NAMES: Shape<string[]> = {
  expected: "a list of one or more attribute names",
  example: '["name", "phone"]',
  read: (value) =>
    Array.isArray(value) && value.length > 0 && value.every(NAME.read) ? (value as string[]) : undefined,
};

const CLAUSE: Shape<JsonObject> = {
  expected: "an object that holds a query",
  example: '{"match": {"{{ field }}": "{{ value }}"}}',
  read: (value) => (isObject(value) && Object.keys(value).length > 0 ? value : undefined),
};

const ATTRIBUTES: Section<Attribute> = {
  noun: "attribute",
  example: '{"name": {"type": "string"}}',
  keys: ["type", "params", "score"],
  nameFault: attributeNameFault,
  read: (name, entry) => ({
    name,
    type: entry.optional("type", TYPE) ?? "string",
    params: toParams(entry.optional("params", OBJECT) ?? {}),
    score: entry.nullable("score", FRACTION),
  }),
};

const RESOLVERS: Section<Resolver> = {
  noun: "resolver",
  example: '{"name_phone": {"attributes": ["name", "phone"]}}',
  keys: ["attributes", "weight"],
  nameFault,
  read: (name, entry) => ({
    name,
    attributes: [...new Set(entry.required("attributes", NAMES))].sort(),
    weight: entry.nullable("weight", WHOLE_NUMBER) ?? 0,
  }),
};

const MATCHERS: Section<Matcher> = {
  noun: "matcher",
  example: `{"simple": {"clause": ${CLAUSE.example}}}`,
  keys: ["clause", "params", "quality"],
  nameFault,
  read: (name, entry) => ({
    name,
    clause: entry.required("clause", CLAUSE) ?? {},
    params: toParams(entry.nullable("params", OBJECT) ?? {}),
    quality: entry.nullable("quality", FRACTION),
  }),
};

const FIELDS: Section<IndexField> = {
  noun: "field",
  example: '{"full_name": {"attribute": "name", "matcher": "simple"}}',
  keys: ["attribute", "matcher", "quality"],
  nameFault: blankFault,
  read: (name, entry) => ({
    name,
    attribute: entry.required("attribute", NAME) ?? "",
    matcher: entry.nullable("matcher", NAME),
    quality: entry.nullable("quality", FRACTION),
  }),
};

const INDICES: Section<ModelIndex> = {
  noun: "index",
  example: `{"people": {"fields": ${FIELDS.example}}}`,
  keys: ["fields"],
  nameFault: blankFault,
  read: (name, entry, reading) => ({ name, fields: [...readSection(entry, "fields", FIELDS, reading).values()] }),
};

/** Throws a `ConfigError` with every mistake. The first is the one that zentity would report. */
export function parseModel(json: Json, rules: ModelRules): EntityModel {
  const { model, problems } = readModel(json, rules);
  if (problems.length > 0) throw new ConfigError(problems);
  return model;
}

/** As much of a model as can be read, so that checks of its references can run beside its own mistakes. */
export function readModel(json: Json, { runnable }: ModelRules): { model: EntityModel; problems: Problem[] } {
  const problems: Problem[] = [];
  const root = new ModelEntry(json, [], problems);
  const written = isObject(json) ? json : {};
  const reading = { runnable, problems };
  const model: { -readonly [Key in keyof EntityModel]: EntityModel[Key] } = {
    attributes: new Map(),
    resolvers: new Map(),
    matchers: new Map(),
    indices: new Map(),
    json: written,
  };
  const missing = SECTION_NAMES.filter((name) => !Object.hasOwn(written, name));
  for (const key of [...missing, ...Object.keys(written)]) {
    if (key === "attributes") model.attributes = readSection(root, key, ATTRIBUTES, reading);
    else if (key === "resolvers") model.resolvers = readSection(root, key, RESOLVERS, reading);
    else if (key === "matchers") model.matchers = readSection(root, key, MATCHERS, reading);
    else if (key === "indices") model.indices = readSection(root, key, INDICES, reading);
    else root.refuseKey(key, SECTION_NAMES);
  }
  problems.push(...nestingProblems(model.attributes));
  return { model, problems };
}

function readSection<T>(parent: ModelEntry, key: string, section: Section<T>, reading: Reading): Map<string, T> {
  const json = parent.required(key, { ...OBJECT, example: section.example });
  if (json === undefined) return new Map();
  const path = [...parent.path, key];
  if (reading.runnable && Object.keys(json).length === 0) {
    const fix = `add at least one ${section.noun}, like ${section.example}.`;
    reading.problems.push({ code: "empty-section", message: `${subjectOf(path)} must not be empty`, path, fix });
  }
  const entries = Object.entries(json).map(([name, value]): [string, T] => {
    reading.problems.push(...nameProblems(name, section, [...path, name]));
    const entry = new ModelEntry(value, [...path, name], reading.problems);
    entry.allowOnly(section.keys);
    return [name, section.read(name, entry, reading)];
  });
  return new Map(entries.sort(([a], [b]) => compareUnits(a, b)));
}

function nameProblems(name: string, section: Section<unknown>, path: KeyPath): Problem[] {
  const fault = section.nameFault(name);
  if (fault === undefined) return [];
  const fix = `rename it, wherever it is used: "${toValidName(name)}" would do.`;
  return [{ code: "invalid-name", message: `the ${section.noun} name "${name}" ${fault}`, path, fix }];
}

function blankFault(name: string): string | undefined {
  return isBlank(name) ? "must not be blank" : undefined;
}

/** A hit nests its attributes at their dots, where one name cannot hold both values and other attributes. */
function* nestingProblems(attributes: EntityModel["attributes"]): Generator<Problem> {
  for (const name of attributes.keys()) {
    for (let dot = name.indexOf("."); dot >= 0; dot = name.indexOf(".", dot + 1)) {
      const parent = name.slice(0, dot);
      if (!attributes.has(parent)) continue;
      yield {
        code: "nested-attribute",
        message: `"attributes.${name}" lies inside the attribute "${parent}"`,
        path: ["attributes", name],
        fix: `rename one of them: "${parent}" could become "${parent}.value".`,
      };
    }
  }
}
