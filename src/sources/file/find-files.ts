import { existsSync } from "node:fs";
import { isAbsolute } from "node:path";
import { OnefoldError } from "../../base/errors.js";

/** The files that a path or a pattern such as `exports/*.csv` names, in an order that is the same everywhere. */
export async function findFiles(path: string): Promise<string[]> {
  if (!/[*?[{]/.test(path) || existsSync(path)) return [path];
  const { glob } = await import("tinyglobby");
  const found = await glob(path, { absolute: isAbsolute(path), expandDirectories: false });
  // Excel keeps a lock file beside each workbook that is open.
  const files = found.filter((file) => !/(?:^|\/)~\$[^/]*$/.test(file));
  if (files.length > 0) return files.sort();
  throw new OnefoldError("file-not-found", `no file matches ${path}`);
}
