import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { Agent, request } from "node:http";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { median, ONEFOLD, pipelineOf, ROOT } from "../support/measure.js";
import { dataFile, readRecords } from "../support/records.js";
import { printRatio, printRows } from "../support/report.js";

export const description = "The REST API under 100 concurrent clients for a minute";

const CLIENTS = 100;
const PERIODS = 6;
const PERIOD_SECONDS = 10;

export async function run(bench) {
  const file = await dataFile(bench, Math.min(bench.records ?? 100_000, 100_000));
  const people = await readRecords(file).toArray();
  const model = JSON.parse(await readFile(join(ROOT, "bench/models/people/people.model.json"), "utf8"));
  const args = [ONEFOLD, "serve", pipelineOf("people"), "-i", file, "--port", "0", "--json", "--quiet"];
  const server = spawn(process.execPath, args, { stdio: ["ignore", "ignore", "pipe"] });
  const agent = new Agent({ keepAlive: true });
  try {
    const lines = createInterface(server.stderr);
    const [first] = await once(lines, "line");
    lines.on("line", console.error);
    const { url } = JSON.parse(first);
    if (url === undefined) throw new Error(first);
    const send = sender(url, agent);
    await send("PUT", "/_zentity/models/person", JSON.stringify(model));
    const kinds = requestKinds(model, send);
    // The first request of each kind analyzes the fields and links the records.
    for (const kind of kinds) await kind(people[0]);
    const rows = await underLoad(kinds, people, server.pid);
    printRows(rows);
    console.log(`errors: ${rows.reduce((sum, { errors }) => sum + errors, 0)}`);
    const peakOf = (periods) => Math.max(...periods.map(({ peakMb }) => peakMb));
    const growth = peakOf(rows.slice(-2)) / peakOf(rows.slice(2, 4));
    printRatio("peak memory in the last third / in the middle one", growth, { atMost: 1.1 });
  } finally {
    agent.destroy();
    if (server.kill()) await once(server, "close");
  }
}

function sender(url, agent) {
  return async (method, path, body) => {
    const sent = request(url + path, { method, agent, headers: { "content-type": "application/json" } }).end(body);
    const [response] = await once(sent, "response");
    const answer = JSON.parse(await text(response));
    if (response.statusCode !== 200 || answer.errors)
      throw new Error(`${path}: ${JSON.stringify(answer).slice(0, 500)}`);
    return answer;
  };
}

/** Each kind asks for a person, and throws unless the answer holds that person. */
function requestKinds(model, send) {
  const fields = Object.entries(model.indices.people.fields);
  const inputOf = (person) => ({
    attributes: Object.fromEntries(
      fields.flatMap(([name, it]) => (person[name] ? [[it.attribute, [person[name]]]] : [])),
    ),
    ids: { people: [person.id] },
  });
  const resolving = (path, bodyOf) => async (person) => {
    const answer = await send("POST", `/_zentity/resolution${path}`, bodyOf(inputOf(person)));
    const { hits } = (answer.items?.at(-1) ?? answer).hits;
    if (!hits.some(({ _id }) => _id === person.id)) throw new Error(`${path} did not find ${person.id}`);
  };
  return [
    resolving("/person", JSON.stringify),
    resolving("/person?_explanation&_score", JSON.stringify),
    resolving("", (input) => JSON.stringify({ ...input, model })),
    resolving("/person/_bulk", (input) => `{}\n${JSON.stringify(input)}\n`.repeat(3)),
    (person) => send("POST", "/_onefold/lookup", JSON.stringify(person)),
  ];
}

async function underLoad(kinds, people, pid) {
  let period = { latencies: [], errors: 0 };
  let sent = 0;
  let isOver = false;
  const client = async () => {
    while (!isOver) {
      const began = performance.now();
      await kinds[sent % kinds.length](people[sent++ % people.length]).catch((error) => {
        if (period.errors++ === 0) console.error(error.message);
      });
      period.latencies.push(performance.now() - began);
    }
  };
  const clients = Array.from({ length: CLIENTS }, client);
  const rows = [];
  while (rows.length < PERIODS) {
    const began = performance.now();
    let peakMb = 0;
    while (performance.now() - began < PERIOD_SECONDS * 1000)
      peakMb = Math.max(peakMb, await sleep(500, pid).then(residentMb));
    const { latencies, errors } = period;
    period = { latencies: [], errors: 0 };
    rows.push({
      seconds: `${rows.length * PERIOD_SECONDS}-${(rows.length + 1) * PERIOD_SECONDS}`,
      requestsPerSecond: Math.round((1000 * latencies.length) / (performance.now() - began)),
      medianMs: median(latencies),
      slowestMs: latencies.reduce((most, ms) => Math.max(most, ms), 0),
      errors,
      peakMb,
    });
  }
  isOver = true;
  await Promise.all(clients);
  rows.at(-1).errors += period.errors;
  return rows;
}

async function residentMb(pid) {
  const status = await readFile(`/proc/${pid}/status`, "utf8").catch(() => undefined);
  const kilobytes =
    status?.match(/VmRSS:\s*(\d+)/)[1] ?? (await promisify(execFile)("ps", ["-o", "rss=", "-p", pid])).stdout;
  return Number(kilobytes) / 1024;
}
