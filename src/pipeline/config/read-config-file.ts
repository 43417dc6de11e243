import { ConfigError } from "../../base/errors.js";
import { readFailure } from "../../base/file-errors.js";
import { readTextFile } from "../../sources/file/read-text.js";
import type { ConfigDocument } from "./config-document.js";
import { missingFileFix } from "./missing-file.js";
import { parseConfig } from "./parse-config.js";

/** Throws a `ConfigError` for a file that cannot be read or parsed. */
export async function readConfigFile(file: string): Promise<ConfigDocument> {
  const text = await readTextFile(file).catch(async (cause) => {
    const { code, message, fix } = readFailure(file, cause);
    throw new ConfigError([{ code, message, path: [], fix: fix ?? (await missingFileFix(file)) }]);
  });
  return parseConfig(text, file);
}
