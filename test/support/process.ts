import { spawn } from "node:child_process";
import { once } from "node:events";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { apiClient } from "./api-client";
import { emptyDataDirectory, newDataDirectory, PACKAGE_ROOT, temporaryDirectory } from "./data-directory";
import { freePort } from "./ports";

const BUILT = join(PACKAGE_ROOT, "dist/dimmer.js");
/** The built command, or the installed one that `npm run test:package` tries. */
export const DIMMER = process.env.DIMMER_TEST_BIN ?? BUILT;
export const ADMIN = { email: "admin@example.com", password: "a long test password" };
export const ADMIN_KEY = `sk_live_${"0123456789abcdef".repeat(3)}`;

/** Runs Node with `args`, with none of the developer's own Dimmer or proxy settings, and collects what it prints. */
export function startProcess(
  args: string[],
  variables: Record<string, string | undefined> = {},
  cwd = PACKAGE_ROOT,
) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(DIMMER_|DATABASE_URL|PORT|SMTP_URL|NODE_ENV|(HTTPS?|ALL|NO)_PROXY$)/i.test(name),
  );
  const env = { ...Object.fromEntries(inherited), ...variables } as NodeJS.ProcessEnv;
  const child = spawn(process.execPath, args, { cwd, env });
  const printed = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (printed.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (printed.stderr += text));
  const exited = once(child, "close").then(([code]) => code as number | null);

  return {
    child,
    printed,
    /** Its exit code. */
    exited,
    /** The JSON lines on its standard output so far. */
    lines: () =>
      printed.stdout
        .split("\n")
        .slice(0, -1)
        .flatMap((line): any => (line.startsWith("{") ? JSON.parse(line) : [])),
    /** Rejects if the process ends first. */
    waitFor: (pattern: RegExp) =>
      new Promise<RegExpExecArray>((resolve, reject) => {
        const look = () => {
          const match = pattern.exec(printed.stdout);
          if (!match) return;
          child.stdout.off("data", look);
          resolve(match);
        };
        child.stdout.on("data", look);
        look();
        void exited.then(() =>
          reject(new Error(`It ended before printing ${pattern}:\n${printed.stdout}${printed.stderr}`)),
        );
      }),
    stop(signal: NodeJS.Signals = "SIGTERM") {
      child.kill(signal);
      return exited;
    },
  };
}

/** The built `dimmer serve` as a process of its own, with `ADMIN` and `ADMIN_KEY` unless `variables` empty them. */
export async function startServerProcess(
  variables: Record<string, string> = {},
  flags: string[] = [],
  command = DIMMER,
) {
  // Another release, or an installed package, brings its own migrations.
  const embedded = command === BUILT ? newDataDirectory : emptyDataDirectory;
  const dataDir =
    variables.DIMMER_DATA_DIR ?? (await (variables.DATABASE_URL ? temporaryDirectory() : embedded()));
  const defaults = {
    PORT: String(await freePort()),
    DIMMER_DATA_DIR: dataDir,
    DIMMER_ADMIN_EMAIL: ADMIN.email,
    DIMMER_ADMIN_PASSWORD: ADMIN.password,
    DIMMER_BOOTSTRAP_API_KEY: ADMIN_KEY,
  };
  // Optimising PGlite's WebAssembly takes over a second of CPU, which a test's short life never wins back.
  const launch = () =>
    startProcess(["--liftoff-only", command, "serve", ...flags], { ...defaults, ...variables });
  const READY = /running at (\S+)\n/;

  let running = launch();
  const announced = (await running.waitFor(READY))[1]!;
  const url = variables.PORT ? `http://127.0.0.1:${variables.PORT}` : announced;
  const api = apiClient(url, ADMIN_KEY);

  return {
    url,
    dataDir,
    api,
    get process() {
      return running;
    },
    sdkKey: async (environment = "production"): Promise<string> =>
      (await api.create("api-keys", "api_key", { name: "test", key_type: "SDK", environment })).attributes
        .key,
    stop: (signal?: NodeJS.Signals) => running.stop(signal),
    /** Starts again after `stop`, on the same port and data. */
    async start() {
      running = launch();
      await running.waitFor(READY);
    },
    async close() {
      await running.stop("SIGKILL");
      if (!variables.DIMMER_DATA_DIR) await rm(dataDir, { recursive: true, force: true });
    },
  };
}

export type ServerProcess = Awaited<ReturnType<typeof startServerProcess>>;
