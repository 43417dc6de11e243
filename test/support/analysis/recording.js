import { readFileSync, writeFileSync } from "node:fs";
import { brotliCompressSync, brotliDecompressSync } from "node:zlib";

export function writeRecording(file, cases) {
  writeFileSync(file, brotliCompressSync(JSON.stringify(cases)));
}

export function readRecording(file) {
  return JSON.parse(brotliDecompressSync(readFileSync(file)));
}
