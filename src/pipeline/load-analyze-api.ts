import { dirname, resolve } from "node:path";
import { AnalyzeApi } from "../analysis/api/analyze-api.js";
import { inlineRuleFiles } from "../analysis/rule-files.js";
import { ConfigError } from "../base/errors.js";
import { isObject, type Json } from "../base/json.js";
import { readTextFile } from "../sources/file/read-text.js";

export interface LoadedAnalyzeApi {
  readonly api: AnalyzeApi;
  /** Reads in the rule files that a request names. */
  withRules(request: Json): Promise<Json>;
}

/** Rule files are found from the definition's folder, or from the working directory. Throws a `ConfigError`. */
export async function loadAnalyzeApi(definitionFile: string | undefined): Promise<LoadedAnalyzeApi> {
  const folder = definitionFile === undefined ? "." : dirname(definitionFile);
  const readRules = (path: string): Promise<string> => readTextFile(resolve(folder, path));
  return {
    api: await (definitionFile === undefined ? AnalyzeApi.load() : loadForIndex(definitionFile, readRules)),
    withRules: async (request) => (isObject(request) ? inlineRuleFiles(request, readRules) : request),
  };
}

async function loadForIndex(file: string, readRules: (path: string) => Promise<string>): Promise<AnalyzeApi> {
  const [{ placed, problemsIn }, { readConfigFile }, { unwrapDefinition }] = await Promise.all([
    import("./config/config-document.js"),
    import("./config/read-config-file.js"),
    import("./config/unwrap-definition.js"),
  ]);
  const { definition, locate, problems } = unwrapDefinition(await readConfigFile(file), file);
  try {
    const api = await AnalyzeApi.load(await inlineRuleFiles({ ...definition }, readRules));
    if (problems.length === 0) return api;
  } catch (error) {
    problems.push(...problemsIn(error));
  }
  throw new ConfigError(placed(problems, locate));
}
