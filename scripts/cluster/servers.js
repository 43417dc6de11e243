import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

const run = promisify(execFile);
const SERVER_SCRIPT = join(import.meta.dirname, "server");
const SECURITY_SETTINGS = [
  "xpack.security.enabled=true",
  "xpack.security.http.ssl.enabled=true",
  "xpack.security.http.ssl.key=node.key",
  "xpack.security.http.ssl.certificate=node.crt",
  // Bearer tokens are not part of the basic licence.
  "xpack.license.self_generated.type=trial",
];

/** Starts a server, calls `use` with the environment that leads tests to it, and stops it whatever happens. */
export async function withServer({ flavour, secured, port, signal }, use) {
  const number = String(await freePort(port));
  const folder = secured ? await mkdtemp(join(tmpdir(), "onefold-tls-")) : undefined;
  try {
    const password = randomUUID();
    const security = secured ? { CLUSTER_FILES: await makeCertificates(folder), CLUSTER_PASSWORD: password } : {};
    const settings = secured ? SECURITY_SETTINGS : [];
    const env = { ...process.env, ...security };
    const { stdout } = await run("bash", [SERVER_SCRIPT, "start", flavour, number, ...settings], { env, signal });
    const url = new URL(stdout.trim());
    if (secured) Object.assign(url, { username: "elastic", password });
    return await use({
      ONEFOLD_TEST_URL: url.href.replace(/\/$/, ""),
      ONEFOLD_TEST_FLAVOUR: flavour,
      ONEFOLD_TEST_CA: secured ? join(folder, "ca.crt") : "",
    });
  } finally {
    await run("bash", [SERVER_SCRIPT, "stop", number]);
    if (folder) await rm(folder, { recursive: true });
  }
}

/** Returns the folder to copy over the server's home. */
async function makeCertificates(folder) {
  await mkdir(join(folder, "home/config"), { recursive: true });
  const request = (options) =>
    run("openssl", `req -x509 -newkey rsa:2048 -nodes ${options}`.split(" "), { cwd: folder });
  await request("-subj /CN=test-ca -keyout ca.key -out ca.crt");
  await request(
    "-subj /CN=node -CA ca.crt -CAkey ca.key -keyout home/config/node.key -out home/config/node.crt " +
      "-addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE",
  );
  return join(folder, "home");
}

/** Rejects if the port is taken, so that we never stop a server that is not ours. */
async function freePort(port = 0) {
  const probe = createServer().listen(port, "127.0.0.1");
  await once(probe, "listening");
  const free = probe.address().port;
  await once(probe.close(), "close");
  return free;
}
