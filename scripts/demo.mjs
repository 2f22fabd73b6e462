import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { buildAll } from "./build-steps.mjs";
import { DEMO_DATA } from "./demo-data.mjs";
import { install } from "./install.mjs";
import { ROOT } from "./run.mjs";

const DATA_DIR = process.env.DIMMER_DEMO_DIR || join(ROOT, ".dimmer-demo");
const SECRETS_FILE = join(DATA_DIR, "demo.json");
const EMAIL = "demo@example.com";

/** @type {{ password: string, apiKey: string, sdkKey?: string }} */
const secrets = existsSync(SECRETS_FILE)
  ? JSON.parse(readFileSync(SECRETS_FILE, "utf8"))
  : { password: randomBytes(12).toString("base64url"), apiKey: `sk_live_${randomBytes(24).toString("hex")}` };

function saveSecrets() {
  mkdirSync(DATA_DIR, { recursive: true, mode: 0o700 });
  writeFileSync(SECRETS_FILE, JSON.stringify(secrets), { mode: 0o600 });
}

/**
 * Runs a script for as long as the demo runs.
 * @param {string[]} args
 * @param {Record<string, string | undefined>} variables
 */
function start(args, variables) {
  const child = spawn(process.execPath, args, {
    cwd: ROOT,
    env: { ...process.env, ...variables },
    stdio: ["ignore", "pipe", "inherit"],
  });
  child.stdout.pipe(process.stdout);
  process.on("exit", () => child.kill());
  return child;
}

/** @returns {Promise<string>} its address */
function startServer() {
  const server = start(["dist/dimmer.js", "serve"], {
    DATABASE_URL: "",
    DIMMER_DATA_DIR: DATA_DIR,
    DIMMER_ADMIN_EMAIL: EMAIL,
    DIMMER_ADMIN_PASSWORD: secrets.password,
    DIMMER_BOOTSTRAP_API_KEY: secrets.apiKey,
  });
  server.on("exit", (code) => process.exit(code ?? 1));
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => server.kill());
  return new Promise((resolve) =>
    createInterface({ input: server.stdout }).on("line", (line) => {
      const url = /running at (\S+)/.exec(line)?.[1];
      if (url) resolve(url);
    }),
  );
}

/**
 * @param {string} url
 * @param {(typeof DEMO_DATA)[number]} request
 */
async function send(url, [method, path, type, attributes]) {
  const response = await fetch(`${url}/api/v1/${path}`, {
    method,
    headers: { authorization: `Bearer ${secrets.apiKey}`, "content-type": "application/vnd.api+json" },
    body: JSON.stringify({ data: { type, attributes } }),
  });
  // A conflict is what an interrupted first run has created already.
  if (!response.ok && response.status !== 409) throw new Error(`${method} ${path}: ${await response.text()}`);
  return response.json();
}

install();
await buildAll();
saveSecrets();
const url = await startServer();
if (!secrets.sdkKey) {
  for (const request of DEMO_DATA) await send(url, request);
  const key = await send(url, [
    "POST",
    "api-keys",
    "api_key",
    { name: "Example service", key_type: "SDK", environment: "production" },
  ]);
  secrets.sdkKey = key.data.attributes.key;
  saveSecrets();
}
console.log(`Sign in as ${EMAIL} with the password ${secrets.password} (it is kept in ${SECRETS_FILE}).`);
console.log("The example service's log follows. Change a flag or a level, and watch it.\n");
start(["examples/service/index.mjs"], { DIMMER_URL: url, DIMMER_SDK_KEY: secrets.sdkKey });
