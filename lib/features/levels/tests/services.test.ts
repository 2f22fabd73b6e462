import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { startProcess } from "@/test/support/process";
import { startTestServer, type TestServer } from "@/test/support/server";

// Real processes on the built SDK, which must find their logging library by itself.

const LOG4JS_COMMONJS = `
  const { configure, getLogger } = require("log4js");
  const dimmer = require("@dimmer/sdk").createClient();
  configure({
    appenders: { out: { type: "stdout", layout: { type: "messagePassThrough" } } },
    categories: { default: { appenders: ["out"], level: "info" } },
  });
  const logger = getLogger("orders");
  dimmer.logging.start();
  setInterval(() => logger.debug("a debug line"), 20);`;

const WINSTON_MODULE = `
  import winston from "winston";
  import { createClient } from "@dimmer/sdk";
  await createClient().logging.start();
  const logger = winston.loggers.add("orders", { transports: [new winston.transports.Console({ level: "info" })] });
  setInterval(() => logger.debug("a debug line"), 20);`;

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));
afterAll(() => server.close());

it("a live instance applies DEBUG while a frozen one shows as behind, and then catches up", async () => {
  const connection = { DIMMER_URL: server.url, DIMMER_SDK_KEY: await server.sdkKey() };
  const live = startProcess(["-e", LOG4JS_COMMONJS], { ...connection, DIMMER_SERVICE: "live" });
  const frozen = startProcess(["--input-type=module", "-e", WINSTON_MODULE], {
    ...connection,
    DIMMER_SERVICE: "frozen",
  });
  onTestFinished(async () => void (await Promise.all([live.stop("SIGKILL"), frozen.stop("SIGKILL")])));
  const behind = async () =>
    Object.fromEntries(
      (await server.api.get("instances")).body.data.map(({ attributes }: any) => [
        attributes.service,
        attributes.state === "behind",
      ]),
    );
  const reporters = async () => (await server.api.get("loggers/orders")).body.data?.attributes.sources;

  await expect.poll(reporters, { timeout: 40_000 }).toHaveLength(2);
  await expect.poll(behind).toEqual({ live: false, frozen: false });
  expect(live.printed.stdout + frozen.printed.stdout).toBe("");

  frozen.child.kill("SIGSTOP");
  await server.api.replace("loggers/orders", "logger", { environments: { production: { level: "DEBUG" } } });
  await live.waitFor(/a debug line/);
  await expect.poll(behind).toEqual({ live: false, frozen: true });

  frozen.child.kill("SIGCONT");
  await frozen.waitFor(/a debug line/);
  await expect.poll(behind).toEqual({ live: false, frozen: false });
});
