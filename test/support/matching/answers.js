import { RecordError } from "#dist/base/errors.js";
import { parseJson } from "#dist/base/json.js";
import { SearchError } from "#dist/engines/engine.js";

export const ACCEPTED = "accepted";
export const FAILED = "failed";

/** What the server did with each document (`ACCEPTED` or its error type) and each query (the IDs or `FAILED`). */
export async function serverAnswers(url, index, { definition, documents, queries }) {
  const send = async (method, path, lines = []) => {
    const headers = { "content-type": lines.length > 1 ? "application/x-ndjson" : "application/json" };
    const body = lines.map((line) => `${line}\n`).join("") || undefined;
    const response = await fetch(`${url}/${index}${path}`, { method, headers, body });
    if (!response.ok) throw new Error(`${method} ${path}: ${await response.text()}`, { cause: response.status });
    return response.json();
  };
  const settings = { ...definition.settings, number_of_shards: 1, number_of_replicas: 0, refresh_interval: -1 };
  await send("PUT", "", [JSON.stringify({ ...definition, settings })]);
  try {
    const { items } = await send(
      "POST",
      "/_bulk",
      documents.flatMap((json, id) => [`{"index":{"_id":"${id}"}}`, json]),
    );
    await send("POST", "/_forcemerge?max_num_segments=1");
    await send("POST", "/_refresh");
    const search = (query) => `{"size":${documents.length},"_source":false,"query":${query}}`;
    const responses = await searchAll(send, queries.map(search));
    return {
      documents: items.map(({ index: { error } }) => error?.type ?? ACCEPTED),
      queries: responses.map((response) =>
        response.error ? FAILED : listed(response.hits.hits.map((hit) => hit._id)),
      ),
    };
  } finally {
    await send("DELETE", "");
  }
}

/** One malformed query fails a whole `_msearch`, so a refused batch is halved until that query stands alone. */
async function searchAll(send, bodies) {
  try {
    return (
      await send(
        "POST",
        "/_msearch",
        bodies.flatMap((body) => ["{}", body]),
      )
    ).responses;
  } catch (error) {
    if (typeof error.cause !== "number") throw error;
    if (bodies.length === 1) return [{ error }];
    const half = bodies.length >> 1;
    return [...(await searchAll(send, bodies.slice(0, half))), ...(await searchAll(send, bodies.slice(half)))];
  }
}

/** The same answers from one of our indices, which `open(definition)` gives: `{ add(id, document), search(query) }`. */
export async function ourAnswers(open, { definition, documents, queries }) {
  const index = await open(definition);
  const answers = { documents: [], queries: [] };
  for (const [id, json] of documents.entries()) {
    try {
      index.add(String(id), parseJson(json));
      answers.documents.push(ACCEPTED);
    } catch (error) {
      if (!(error instanceof RecordError)) throw error;
      answers.documents.push(error.code);
    }
  }
  for (const query of queries) {
    try {
      answers.queries.push(listed(await index.search(parseJson(query))));
    } catch (error) {
      if (!(error instanceof SearchError)) throw error;
      answers.queries.push(FAILED);
    }
  }
  return answers;
}

/** Each document and query of a case that has the server's `answers`, on which ours differ. */
export function differences(testCase, ours) {
  return ["documents", "queries"].flatMap((kind) =>
    testCase[kind]
      .map((json, at) => ({ kind, json, server: testCase.answers[kind][at], ours: ours[kind][at] }))
      .filter(({ server, ours }) => server !== ours),
  );
}

export function listed(ids) {
  return ids.toSorted((a, b) => a - b).join();
}
