import { randomUUID } from "node:crypto";
import pLimit from "p-limit";
import { AnalyzeApi } from "#dist/analysis/api/analyze-api.js";
import { OnefoldError } from "#dist/base/errors.js";

export const REFUSED = "refused";
const ENORMOUS = "index.analyze.max_token_count";

/** Everything that a response says, in a form that is short to store and to read: `x[1-4]@2 word`. */
function summarize(value) {
  if (Array.isArray(value)) return value.map(summarize);
  if (typeof value !== "object") return typeof value === "string" ? value.toWellFormed() : value;
  if (!("token" in value))
    return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, summarize(part)]));
  const { token, start_offset, end_offset, position, type, positionLength, keyword } = value;
  const extras = [positionLength && `+${positionLength}`, keyword !== undefined && `keyword=${keyword}`].filter(
    Boolean,
  );
  return [`${token.toWellFormed()}[${start_offset}-${end_offset}]@${position}`, type, ...extras].join(" ");
}

export async function ourAnswer({ definition, request }) {
  try {
    return summarize(await (await AnalyzeApi.load(definition)).answer(request));
  } catch (error) {
    if (error instanceof OnefoldError) return REFUSED;
    throw error;
  }
}

/** Adds the server's `answer` to each case. It leaves out those that give more tokens than a server will return. */
export async function withServerAnswers(url, cases) {
  const send = async (method, path, body) => {
    const headers = { "content-type": "application/json" };
    const response = await fetch(new URL(path, url), { method, headers, body: body && JSON.stringify(body) });
    return { ok: response.ok, text: await response.text() };
  };
  const limit = pLimit(8);
  const answered = [];
  const ask = async (prefix, testCase) => {
    const { ok, text } = await send("POST", `${prefix}/_analyze`, testCase.request);
    return text.includes(ENORMOUS) ? [] : { ...testCase, answer: ok ? summarize(JSON.parse(text)) : REFUSED };
  };
  for (const definition of new Set(cases.map((testCase) => testCase.definition))) {
    const index = definition ? `/onefold-analysis-${randomUUID()}` : "";
    if (definition) await send("PUT", `${index}?wait_for_active_shards=1`, definition);
    try {
      const members = cases.filter((testCase) => testCase.definition === definition);
      answered.push(await limit.map(members, (testCase) => ask(index, testCase)));
    } finally {
      if (definition) await send("DELETE", index);
    }
  }
  return answered.flat(2);
}
