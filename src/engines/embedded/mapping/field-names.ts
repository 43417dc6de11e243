const METADATA_FIELDS = new Set([
  "_id",
  "_index",
  "_source",
  "_routing",
  "_version",
  "_seq_no",
  "_field_names",
  "_ignored",
  "_nested_path",
  "_data_stream_timestamp",
]);

export function isMetadataField(name: string): boolean {
  return name.charCodeAt(0) === 95 && METADATA_FIELDS.has(name);
}

/** The parts of a dotted name, or undefined where one is blank. A cluster overlooks dots at the end. */
export function splitFieldName(name: string): string[] | undefined {
  const parts = name.split(".");
  while (parts.at(-1) === "") parts.pop();
  return parts.length === 0 || parts.some((part) => part.trim() === "") ? undefined : parts;
}

/** Whether a name fits a pattern in which `*` stands for any text. */
export function fitsPattern(name: string, pattern: string): boolean {
  const [first, ...pieces] = pattern.split("*");
  const last = pieces.pop();
  if (last === undefined) return name === first;
  let at = first.length;
  for (const piece of pieces) {
    const found = name.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return name.startsWith(first) && name.endsWith(last) && at <= name.length - last.length;
}
