import { ConfigError, type KeyPath, messageOf, type Problem } from "../base/errors.js";
import { getOwn, isObject, type Json, type JsonObject, setOwn } from "../base/json.js";
import { trimControls } from "./java/characters.js";

/** Where an option and its file are both given, a cluster prefers the option for these, and the file for the others. */
const INLINE_WINS = ["articles", "common_words", "stopwords", "synonyms"];
const FILE_WINS = ["keep_words", "keywords", "mappings", "protected_words", "rules", "type_table", "word_list"];
const FILE_OPTION = new RegExp(`(?:^|\\.)(${[...INLINE_WINS, ...FILE_WINS].join("|")})_path$`);

type ReadFile = (path: string) => string | Promise<string>;

/**
 * Copies an index definition or an `_analyze` request, with each option that names a rule file, such as
 * `synonyms_path`, replaced by the option that lists the rules. Throws a `ConfigError` with every unreadable file.
 */
export async function inlineRuleFiles(json: JsonObject, readFile: ReadFile): Promise<JsonObject> {
  const problems: Problem[] = [];

  async function readRules(file: string, path: KeyPath): Promise<string[]> {
    try {
      return rulesIn(await readFile(file));
    } catch (error) {
      problems.push({
        code: "unreadable-rules",
        message: `cannot read the rules in "${file}": ${messageOf(error)}`,
        path,
      });
      return [];
    }
  }

  async function inlineWithin(value: Json, path: KeyPath): Promise<Json> {
    if (Array.isArray(value)) return Promise.all(value.map((item, index) => inlineWithin(item, [...path, index])));
    const isFieldMappings = path.length === 1 && path[0] === "mappings";
    return isObject(value) && !isFieldMappings ? inlineObject(value, path) : value;
  }

  async function inlineObject(object: JsonObject, path: KeyPath): Promise<JsonObject> {
    const copy: JsonObject = {};
    for (const [key, value] of Object.entries(object)) {
      const option = FILE_OPTION.exec(key)?.[1];
      if (option === undefined || typeof value !== "string") {
        if (!Object.hasOwn(copy, key)) setOwn(copy, key, await inlineWithin(value, [...path, key]));
        continue;
      }
      const inlineKey = key.slice(0, -"_path".length);
      const isOverruled = INLINE_WINS.includes(option) && getOwn(object, inlineKey) !== undefined;
      if (!isOverruled) setOwn(copy, inlineKey, await readRules(value, [...path, key]));
    }
    return copy;
  }

  const inlined = await inlineObject(json, []);
  if (problems.length > 0) throw new ConfigError(problems);
  return inlined;
}

function rulesIn(text: string): string[] {
  const lines = text.replace(/^\ufeff/, "").split(/\r\n?|\n/);
  return lines
    .filter((line) => !line.startsWith("#"))
    .map(trimControls)
    .filter(Boolean);
}
