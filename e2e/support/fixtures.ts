import { test as base, expect, type BrowserContext, type Cookie } from "@playwright/test";
import { packSdk } from "@/scripts/build-steps.mjs";
import { ADMIN, startProcess, startServerProcess, type ServerProcess } from "@/test/support/process";
import { openTerminal, type Terminal } from "@/test/support/terminal";

export { expect };

/** Signs in as the form does, without the time that it takes to load it. */
export async function signIn(context: BrowserContext, url: string, { email, password } = ADMIN) {
  const { csrfToken } = await (await context.request.get(`${url}/api/auth/csrf`)).json();
  const form = { email, password, csrfToken, json: "true" };
  const response = await context.request.post(`${url}/api/auth/callback/credentials`, {
    form,
    headers: { origin: url },
  });
  expect(response.status(), `sign in as ${email}`).toBe(200);
}

const adminCookies = new WeakMap<ServerProcess, Cookie[]>();

/** Hashing a password is slow, so a server's tests share one session. A test that ends its session calls `signIn`. */
export async function signInAsAdmin(context: BrowserContext, server: ServerProcess) {
  const cookies = adminCookies.get(server);
  if (cookies) return context.addCookies(cookies);
  await signIn(context, server.url);
  adminCookies.set(server, await context.cookies());
}

interface Fixtures {
  /** The built server. The tests of one file share it, and no other file does. */
  dimmer: ServerProcess;
  /** Starts examples/service with an SDK key. It is stopped after the test. */
  startService: (sdkKey: string, variables?: Record<string, string>) => ReturnType<typeof startProcess>;
  /** A shell in an empty folder. */
  terminal: Terminal;
}

/** `page` is signed in as the admin, and a path given to `page.goto` is on `dimmer`. An uncaught error in it fails the test. */
export const test = base.extend<Fixtures, { serverOf: (file: string) => Promise<ServerProcess> }>({
  serverOf: [
    async ({}, provide) => {
      let current: { file: string; server: ServerProcess } | undefined;
      await provide(async (file) => {
        if (current?.file === file) return current.server;
        await current?.server.close();
        current = { file, server: await startServerProcess() };
        return current.server;
      });
      await current?.server.close();
    },
    { scope: "worker" },
  ],
  dimmer: async ({ serverOf }, provide, { file }) => provide(await serverOf(file)),
  baseURL: ({ dimmer }, provide) => provide(dimmer.url),
  async page({ page, dimmer }, provide) {
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(error.message));
    await signInAsAdmin(page.context(), dimmer);
    await provide(page);
    expect(errors).toEqual([]);
  },
  async terminal({}, provide) {
    // It is there already, unless only the server has been rebuilt.
    await packSdk();
    const terminal = await openTerminal();
    await provide(terminal);
    await terminal.close();
  },
  async startService({ dimmer }, provide) {
    const services: ReturnType<typeof startProcess>[] = [];
    await provide((sdkKey, variables) => {
      const service = startProcess(["examples/service/index.mjs"], {
        DIMMER_URL: dimmer.url,
        DIMMER_SDK_KEY: sdkKey,
        ...variables,
      });
      services.push(service);
      return service;
    });
    await Promise.all(services.map((service) => service.stop("SIGKILL")));
  },
});
