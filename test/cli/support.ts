import { rm } from "node:fs/promises";
import { afterAll, beforeAll } from "vitest";
import { temporaryDirectory } from "../support/data-directory";
import { DIMMER, startProcess } from "../support/process";
import { startTestServer, type TestServer } from "../support/server";

/** A server and a scratch folder for one test file, and the built `dimmer` command pointed at that server. */
export function setUpCommand() {
  const scope = {} as { server: TestServer; folder: string };
  beforeAll(async () =>
    Object.assign(scope, { server: await startTestServer(), folder: await temporaryDirectory() }),
  );
  afterAll(() => Promise.all([scope.server.close(), rm(scope.folder, { recursive: true })]));

  async function dimmer(words: string | string[], { input = "", ...variables }: Record<string, string> = {}) {
    const { url, adminKey } = scope.server;
    const args = typeof words === "string" ? words.split(" ") : words;
    const running = startProcess([DIMMER, ...args], {
      DIMMER_URL: url,
      DIMMER_API_KEY: adminKey,
      ...variables,
    });
    running.child.stdin.end(input);
    return { code: await running.exited, ...running.printed };
  }
  return { scope, dimmer };
}
