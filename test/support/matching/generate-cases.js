import { stringifyJson } from "#dist/base/json.js";
import { seededRandom, several } from "../analysis/random.js";
import { generateIndex } from "./generate-index.js";
import { generateQuery } from "./generate-query.js";

const DOCUMENTS_PER_INDEX = 30;
const QUERIES_PER_INDEX = 100;

/** Indices with `queryCount` queries among them. Documents and queries are JSON text, so numbers keep their spelling. */
export function generateCases(seed, queryCount) {
  const random = seededRandom(seed);
  return Array.from({ length: Math.ceil(queryCount / QUERIES_PER_INDEX) }, () => {
    const { definition, documents, fields } = generateIndex(random, DOCUMENTS_PER_INDEX);
    const queries = several(random, QUERIES_PER_INDEX, QUERIES_PER_INDEX, () => generateQuery(random, fields));
    const asText = (values) => values.map((value) => stringifyJson(value));
    return { definition, documents: asText(documents), queries: asText(queries) };
  });
}
