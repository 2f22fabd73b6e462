import { rm } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { emptyDataDirectory } from "../support/data-directory";
import { freePort } from "../support/ports";
import { ADMIN_KEY, DIMMER, startProcess, startServerProcess, type ServerProcess } from "../support/process";

let server: ServerProcess;
beforeAll(async () => {
  server = await startServerProcess({ DIMMER_DATA_DIR: await emptyDataDirectory() }, ["--api-only"]);
});
afterAll(async () => {
  await server.close();
  await rm(server.dataDir, { recursive: true });
});

const BAD_STARTS = {
  "a port in use": [() => ({ PORT: new URL(server.url).port }), /Port \d+ is in use/],
  "a port that is no number": [() => ({ PORT: "http" }), /PORT: use a number/],
  "a data directory that another Dimmer holds": [() => ({}), /Another Dimmer is using the data directory/],
  "a data directory that is a file": [
    () => ({ DIMMER_DATA_DIR: join(DIMMER, "data") }),
    /Cannot use the data directory/,
  ],
  "a DATABASE_URL of another kind": [
    () => ({ DATABASE_URL: "mysql://me:hunter2@127.0.0.1/db" }),
    /DATABASE_URL: use the form postgres/,
  ],
  "a database that does not answer": [
    async () => ({ DATABASE_URL: `postgres://me:hunter2@127.0.0.1:${await freePort()}/db` }),
    /DATABASE_URL.*ECONNREFUSED/,
  ],
  "a public address under a sub-path": [
    () => ({ DIMMER_URL: "https://example.com/flags/" }),
    /DIMMER_URL: a sub-path is unsupported/,
  ],
} as const;

test.for(Object.entries(BAD_STARTS))("%s stops the start with one line", async ([, [variables, cause]]) => {
  const started = startProcess([DIMMER, "serve"], {
    PORT: "0",
    DIMMER_DATA_DIR: server.dataDir,
    ...(await variables()),
  });
  expect(await started.exited).toBe(1);
  const output = started.printed.stdout + started.printed.stderr;
  expect(output.trim().split("\n")).toEqual([expect.stringMatching(cause)]);
  expect(output).not.toContain("hunter2");
});

test("metrics count requests by route, and need a key", async () => {
  await server.api.get("segments/nothing");
  expect((await server.api.get("/metrics")).body).toContain(
    'dimmer_http_requests_total{method="GET",route="/api/v1/segments/:id",status="404"} 1',
  );
  expect((await fetch(`${server.url}/metrics`)).status).toBe(401);
});

test("Dimmer's own log follows the levels that it manages, and holds no key", async () => {
  const answered = () =>
    server.process
      .lines()
      .filter((line) => line.msg === "answered")
      .map((line) => line.route);
  await server.api.get("holdouts");
  await server.api.replace("loggers/dimmer.http", "logger", { name: "dimmer.http", level: "DEBUG" });
  await server.api.get(`environments?api_key=${ADMIN_KEY}`);
  await expect.poll(answered).toContain("/api/v1/environments");
  expect(answered()).not.toContain("/api/v1/holdouts");
  expect(server.process.printed.stdout).not.toContain(ADMIN_KEY);
});
