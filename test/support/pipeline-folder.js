import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";

/** Links the records of `people` that share an e-mail address. */
export function emailModel(changes = {}) {
  return {
    attributes: { email: {} },
    resolvers: { email: { attributes: ["email"] } },
    matchers: { exact: { clause: { term: { "{{ field }}": "{{ value }}" } } } },
    indices: { people: { fields: { "email.keyword": { attribute: "email", matcher: "exact" } } } },
    ...changes,
  };
}

export const EMAIL_PIPELINE = `model: model.json
indices:
  people:
    source: { file: people.ndjson, id: id }
`;

export function ndjson(records) {
  return records.map((record) => `${JSON.stringify(record)}\n`).join("");
}

/** A folder with a small working `pipeline.yaml`, and `files` beside or in place of its own. It ends with the test. */
export function pipelineFolder(t, files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "onefold-test-")));
  t.teardown(() => rmSync(folder, { recursive: true }));
  const people = ["kim", "al", "kim"].map((name, at) => ({ id: at + 1, email: `${name}@example.com` }));
  const all = {
    "pipeline.yaml": EMAIL_PIPELINE,
    "model.json": emailModel(),
    "people.ndjson": ndjson(people),
    ...files,
  };
  for (const [name, content] of Object.entries(all)) {
    const isText = typeof content === "string" || Buffer.isBuffer(content);
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), isText ? content : JSON.stringify(content, null, 2));
  }
  return { folder, pipeline: join(folder, "pipeline.yaml") };
}

/** Each problem as `file:line code`. */
export function outline(problems) {
  return problems.map(({ code, location }) => `${basename(location?.file ?? "")}:${location?.line ?? ""} ${code}`);
}
