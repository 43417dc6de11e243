import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { FolderStore } from "#dist/identity/ledger/folder-store.js";
import { PeopleRuns } from "../support/ledger/people-runs.js";
import { testStore } from "../support/ledger/store-promises.js";
import { pipelineFolder } from "../support/pipeline-folder.js";

testStore(t, async (t) => {
  const state = join(pipelineFolder(t).folder, "state");
  return {
    keys: { state },
    store: async () => new FolderStore(state, "write"),
    loadFixture: async () => cpSync(new URL("../fixtures/ledger-1", import.meta.url), state, { recursive: true }),
    dump: async () => readFileSync(join(state, "ledger.mdb"), "latin1"),
  };
});

t.test("a file that is no ledger is refused, and one that a kill left empty is taken as new", async (t) => {
  const runs = new PeopleRuns(t);
  mkdirSync(runs.path("state"));
  writeFileSync(runs.path("state/ledger.mdb"), "somebody's notes");
  await t.rejects(runs.run({ 1: "a" }), { code: "ledger-damaged" });
  writeFileSync(runs.path("state/ledger.mdb"), "");
  await t.rejects(runs.entity("people/1"), { code: "unknown-entity" });
  t.match(await runs.run(), { ledger: { full: "first-run" } });
});

t.test("a dry run and a reader create no ledger", async (t) => {
  const runs = new PeopleRuns(t);
  await runs.run({ 1: "a" }, { dryRun: true });
  await t.rejects(runs.entity("people/1"), { code: "unknown-entity" });
  t.strictSame(
    ["state", "out.ndjson", "changes.ndjson"].filter((name) => existsSync(runs.path(name))),
    [],
  );
});
