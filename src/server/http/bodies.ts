import type { IncomingMessage } from "node:http";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { messageOf } from "../../base/errors.js";
import { systemCodeOf } from "../../base/file-errors.js";
import { type Json, parseJson } from "../../base/json.js";
import { ApiError, badRequest, tooLarge } from "./api-error.js";

const MAX_DEPTH = 100;
const utf8 = new TextDecoder("utf-8", { fatal: true });

/** The body as text. The rest of one that is too large is read and dropped, so that the client gets to see why. */
export async function readBody(request: IncomingMessage, maxBytes: number): Promise<string> {
  const overLimit = (): ApiError => tooLarge(`the body is larger than serve.max_body_bytes (${maxBytes})`);
  if (Number(request.headers["content-length"]) > maxBytes) throw overLimit();
  let bytes = await new Promise<Buffer>((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size <= maxBytes) chunks.push(chunk);
      else if (size - chunk.length <= maxBytes) reject(overLimit());
    });
    request.once("end", () => resolve(Buffer.concat(chunks)));
    request.once("error", () => reject(badRequest("the body was cut short")));
  });
  try {
    if (bytes.length > 0 && request.headers["content-encoding"] === "gzip") {
      bytes = await promisify(gunzip)(bytes, { maxOutputLength: maxBytes });
    }
    return utf8.decode(bytes);
  } catch (error) {
    throw systemCodeOf(error) === "ERR_BUFFER_TOO_LARGE"
      ? overLimit()
      : badRequest("the body is not UTF-8, plain or in gzip");
  }
}

export function parseBody(text: string): Json {
  if (isTooDeep(text)) throw tooLarge(`the JSON is nested more than ${MAX_DEPTH} levels deep`);
  try {
    return parseJson(text);
  } catch (error) {
    throw new ApiError(400, "json_parse_exception", messageOf(error));
  }
}

/** The lines of a bulk request, two for each item. Empty lines count, except at the end. */
export function linePairs(body: string, maxItems: number): [string, string][] {
  const text = body.trimEnd();
  if (text === "") throw badRequest("the request has no body");
  const lines = text.split(/\r?\n/, 2 * maxItems + 1);
  if (lines.length > 2 * maxItems) throw tooLarge(`the request has more items than serve.max_bulk_items (${maxItems})`);
  if (lines.length % 2 === 1) throw badRequest("a bulk request needs two lines for each item");
  return Array.from({ length: lines.length / 2 }, (_, at) => [lines[2 * at], lines[2 * at + 1]]);
}

function isTooDeep(text: string): boolean {
  for (let at = 0, depth = 0, inString = false; at < text.length; at++) {
    const character = text[at];
    if (character === "\\") at++;
    else if (character === '"') inString = !inString;
    else if (inString) continue;
    else if (character === "}" || character === "]") depth--;
    else if ((character === "{" || character === "[") && ++depth > MAX_DEPTH) return true;
  }
  return false;
}
