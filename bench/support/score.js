import { createHash } from "node:crypto";
import { readRecords } from "./records.js";

/** Pairwise F1 against `truth`, where records have one, and a digest that is equal for outputs that group alike. */
export async function score(file) {
  const [firstRecords, found, real, both] = [new Map(), new Map(), new Map(), new Map()];
  const pairs = { found: 0, real: 0, both: 0 };
  const join = (sizes, key) => sizes.set(key, (sizes.get(key) ?? 0) + 1).get(key) - 1;
  const digest = createHash("sha256");
  let records = 0;
  for await (const { entity, truth } of readRecords(file)) {
    if (!firstRecords.has(entity.id)) firstRecords.set(entity.id, records);
    const first = firstRecords.get(entity.id);
    digest.update(`${first},`);
    records++;
    if (truth === undefined) continue;
    pairs.found += join(found, first);
    pairs.real += join(real, truth);
    pairs.both += join(both, `${first} ${truth}`);
  }
  const f1 = real.size > 0 ? (2 * pairs.both) / (pairs.found + pairs.real) : undefined;
  return { records, entities: firstRecords.size, f1, groups: digest.digest("hex").slice(0, 16) };
}
