import { once } from "node:events";
import http from "node:http";
import type { AddressInfo, Socket } from "node:net";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { DIMMER, startProcess } from "@/test/support/process";
import { useInstalledSdk } from "./support/installed";
import { useServer } from "./support/live";

const live = useServer();
const project = useInstalledSdk({ from: "test/packages/outbound-proxy" });
let network: ReturnType<typeof startProcess>;
let ports: Record<string, number>;

beforeAll(async () => {
  const UPSTREAM_PORT = new URL(live.server.url).port;
  network = startProcess(["-r", "./loopback-names.cjs", "network.mjs"], { UPSTREAM_PORT }, project.folder);
  ports = JSON.parse((await network.waitFor(/ports (.*)\n/))[1]!);
});
afterAll(() => network?.stop());

const serverAt = (scheme: string) =>
  `${scheme}://dimmer.corp.test:${scheme === "https" ? ports.secureDimmer : new URL(live.server.url).port}`;
const proxyAt = (scheme: string, password = "p%40ss%20word") =>
  `${scheme}://ann:${password}@proxy.test:${scheme === "https" ? ports.secureProxy : ports.proxy}`;

function variables(scheme: string, proxy: string, more = {}) {
  return {
    NODE_OPTIONS: "-r ./loopback-names.cjs",
    NODE_EXTRA_CA_CERTS: join(project.folder, "authority.pem"),
    DIMMER_URL: serverAt(scheme),
    DIMMER_SDK_KEY: live.sdkKey,
    DIMMER_API_KEY: live.server.adminKey,
    [`${scheme.toUpperCase()}_PROXY`]: proxy,
    ...more,
  };
}

/** What the proxy is asked for from now on. */
function watchProxy() {
  const before = network.lines().length;
  return () => network.lines().slice(before);
}

const START = `
  import { createClient } from "@dimmer/sdk";
  const dimmer = createClient({ telemetry: false, initTimeoutMs: Number(process.env.WAIT_MS ?? 20000) });
  await dimmer.initialize();
  console.log(dimmer.connectionState);`;

describe.each([
  ["http", "http"],
  ["https", "http"],
  ["http", "https"],
  ["https", "https"],
])("an %s server behind an %s proxy", (scheme, proxyScheme) => {
  const asked = (path: string) =>
    scheme === "https"
      ? { method: "CONNECT", url: new URL(serverAt(scheme)).host }
      : { method: "GET", url: expect.stringContaining(serverAt(scheme) + path) };

  test("the SDK streams a kill that the management client sends, and the script ends by itself", async () => {
    const key = await live.newFlag();
    const seen = watchProxy();
    const script = `${START}
      import { createManagementClient } from "@dimmer/sdk/management";
      const alive = setInterval(() => {}, 1000);
      const changed = new Promise((resolve) => dimmer.flags.onChange("${key}", resolve));
      const { flags } = createManagementClient();
      await flags.kill("${key}", "production");
      console.log((await changed).source, (await dimmer.remote.evaluate("${key}")).reason);
      await flags.release("${key}", "production");
      await flags.delete("${key}");
      clearInterval(alive);`;
    expect(await project.run(script, variables(scheme, proxyAt(proxyScheme)))).toEqual({
      code: 0,
      stdout: "connected\nstream kill_switch\n",
      stderr: "",
    });
    await expect.poll(seen).toContainEqual(asked("/api/v1/stream"));
    expect(seen().length).toBeGreaterThanOrEqual(3);
  });

  if (proxyScheme === "https") return;
  test.each([
    [["flags", "list"], "/api/v1/feature-flags"],
    [["backup", `${scheme}.jsonl.gz`], "/api/v1/backup"],
  ])("dimmer %j goes through it", async (args, path) => {
    const seen = watchProxy();
    const command = project.node([DIMMER, ...args], variables(scheme, proxyAt(proxyScheme)));
    expect([await command.exited, command.printed.stderr]).toEqual([0, ""]);
    await expect.poll(seen).toContainEqual(asked(path));
  });
});

test("a certificate for another name is refused inside a tunnel too", async () => {
  const DIMMER_URL = `https://other.test:${ports.secureDimmer}`;
  const command = project.node(
    [DIMMER, "flags", "list"],
    variables("https", proxyAt("http"), { DIMMER_URL }),
  );
  expect(await command.exited).toBe(1);
  expect(command.printed.stderr).toContain("ERR_TLS_CERT_ALTNAME_INVALID");
});

test.each([
  ["NO_PROXY", () => ({ NO_PROXY: ".corp.test" })],
  ["loopback", () => ({ DIMMER_URL: live.server.url })],
])("%s is reached directly", async (_name, more) => {
  // With this password the proxy would let nothing through.
  const { stdout, stderr } = await project.run(START, variables("http", proxyAt("http", "wrong"), more()));
  expect([stdout, stderr]).toEqual(["connected\n", ""]);
});

describe.each(["http", "https"])("on the way to an %s server", (scheme) => {
  async function brokenProxy(answer: (socket: Socket) => void) {
    const server = http.createServer(({ socket }) => answer(socket));
    server.on("connect", (_request, socket: Socket) => answer(socket.on("error", () => {})));
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  }

  test("a wrong password is blamed on the proxy, and not quoted", async () => {
    const command = project.node([DIMMER, "flags", "list"], variables(scheme, proxyAt("http", "hunter2")));
    expect(await command.exited).toBe(1);
    expect(command.printed.stderr).toMatch(/through the proxy http:\/\/proxy\.test:\d+.*407/);
    expect(command.printed.stderr).not.toContain("hunter2");
  });

  test("a proxy's 403 is not taken for a rejected key", async () => {
    const proxy = await brokenProxy((socket) =>
      socket.end("HTTP/1.1 403 Forbidden\r\ncontent-length: 0\r\n\r\n"),
    );
    const { code, stderr } = await project.run(START, variables(scheme, proxy, { WAIT_MS: "5000" }));
    expect(code).toBe(0);
    expect(stderr).toContain(`through the proxy ${proxy}: the proxy answered 403.`);
  });

  test("a proxy that never answers holds neither a script nor a call for ever", async () => {
    const script = `${START}
      import { createManagementClient } from "@dimmer/sdk/management";
      await createManagementClient({ timeoutMs: 100 }).whoAmI().catch((error) => console.log(error.message));`;
    const proxy = await brokenProxy(() => {});
    expect(await project.run(script, variables(scheme, proxy, { WAIT_MS: "100" }))).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^disconnected\n.*no answer in time/),
    });
  });
});
