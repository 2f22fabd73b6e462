import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { snippetsFor } from "@/components/access/keys/snippets";
import { PACKAGE_ROOT } from "../support/data-directory";
import { DIMMER } from "../support/process";
import { startTestServer, type TestServer } from "../support/server";

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer();
  const environments = { production: { enabled: true, defaultVariantKey: "on" } };
  const flag = { key: "new-checkout", flag_type: "boolean", client_visible: true, environments };
  await server.api.create("feature-flags", "feature_flag", flag);
});
afterAll(() => server.close());

async function runInShell(script: string, CODE = "") {
  const prelude = `node() { "${process.execPath}" "$@"; }; dimmer() { node "${DIMMER}" "$@"; }`;
  const options = { cwd: PACKAGE_ROOT, env: { PATH: process.env.PATH, CODE } as any };
  return (await promisify(execFile)("sh", ["-c", `${prelude}\n${script}`], options)).stdout;
}

const RUN_CODE = 'node --input-type=module -e "$CODE; process.exit()"';

test("the snippet shown with a client key runs as it is", async () => {
  const [browser] = snippetsFor(
    { type: "CLIENT", secret: await server.clientKey() },
    server.url,
    "new-checkout",
  );
  expect(await runInShell(RUN_CODE, browser.code)).toBe("true\n");
});

test("the snippet shown with an API key runs as it is", async () => {
  const [shell] = snippetsFor({ type: "API", secret: await server.apiKey("viewer") }, server.url, null);
  expect(await runInShell(shell.code)).toContain("new-checkout");
});
