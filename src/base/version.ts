import { createRequire } from "node:module";

/** The bundled command stands as deep in `dist` as this file does. */
export const VERSION = (createRequire(import.meta.url)("../../package.json") as { version: string }).version;
