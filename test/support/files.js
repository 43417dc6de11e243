import { Readable } from "node:stream";
import { crc32 } from "node:zlib";
import { fileSource } from "#dist/sources/file/file-source.js";

/** All that a file source gives for a path. */
export async function readPath(path, options = {}) {
  const letters = [];
  const warnings = [];
  const source = fileSource(path, {
    onDeadLetter: (letter) => letters.push(letter),
    onWarning: (warning) => warnings.push(warning),
    ...options,
  });
  const records = (await source.toArray()).flat();
  return { records, documents: records.map(({ document }) => document), letters, warnings };
}

/** The same for content on standard input, which comes in pieces of `size` bytes. */
export function readContent(content, options = {}, size = Number.POSITIVE_INFINITY) {
  const bytes = Buffer.from(content);
  const pieces = [];
  for (let at = 0; at < bytes.length; at += size) pieces.push(bytes.subarray(at, at + size));
  return readPath("-", { stdin: Readable.from(pieces), ...options });
}

/** An uncompressed zip archive of `{ name: text }`. */
export function zip(files) {
  const numbers = (size, ...values) =>
    Buffer.from(values.flatMap((value) => Array.from({ length: size }, (_, at) => (value >>> (8 * at)) & 255)));
  const entries = [];
  const directory = [];
  let offset = 0;
  for (const [path, text] of Object.entries(files)) {
    const [name, data] = [Buffer.from(path), Buffer.from(text)];
    const shared = [
      numbers(2, 20, 0, 0, 0, 0),
      numbers(4, crc32(data), data.length, data.length),
      numbers(2, name.length, 0),
    ];
    entries.push(Buffer.concat([numbers(4, 0x04034b50), ...shared, name, data]));
    directory.push(numbers(4, 0x02014b50), numbers(2, 20), ...shared, numbers(2, 0, 0, 0), numbers(4, 0, offset), name);
    offset += entries.at(-1).length;
  }
  const index = Buffer.concat(directory);
  const end = [
    numbers(4, 0x06054b50),
    numbers(2, 0, 0, entries.length, entries.length),
    numbers(4, index.length, offset),
    numbers(2, 0),
  ];
  return Buffer.concat([...entries, index, ...end]);
}
