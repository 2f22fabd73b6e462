import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { LEVELS } from "@/lib/engine/level";
import { installLocked } from "@/scripts/locked-packages.mjs";
import { nestAdapter, nestPinoAdapter } from "../../src/nest";
import { pinoAdapter } from "../../src/pino";
import { ACME, createHarness, interleave, type Settings } from "./harness";

const load = createRequire(join(installLocked("test/packages/nest"), "..", "index.js"));
const METHODS = ["verbose", "debug", "log", "warn", "error", "fatal"];

describe.each([
  [10, "nest-10"],
  [11, "@nestjs/common"],
  [12, "nest-12"],
])("the adapter on NestJS %i", (_major, name) => {
  async function setUp(settings: Settings = {}, logLevels = ["log", "warn", "error"], options = {}) {
    const { ConsoleLogger, Logger } = await import(pathToFileURL(load.resolve(name)).href);
    const harness = createHarness(settings);
    const messages: string[] = [];
    for (const stream of [process.stdout, process.stderr]) {
      vi.spyOn(stream, "write").mockImplementation(
        (line) => !!messages.push(...(/<(.*)>/.exec(String(line))?.slice(1) ?? [])),
      );
    }
    onTestFinished(() => void vi.restoreAllMocks());
    Logger.overrideLogger(logLevels);
    harness.logging.registerAdapter(nestAdapter(ConsoleLogger, options));
    await harness.logging.start();
    function written(logger: any) {
      for (const method of METHODS) logger[method](`<${method}>`);
      return messages.splice(0);
    }
    return { ...harness, harness, ConsoleLogger, Logger, messages, written };
  }

  it("gives each class a logger of its own, at all seven levels, and the code's level back", async () => {
    const { Logger, set, written, reported, close } = await setUp();
    const [orders, stock] = [new Logger("OrdersService"), new Logger("StockService")];
    for (const [index, level] of LEVELS.entries()) {
      set({ loggers: { ordersservice: level } });
      expect([written(orders), written(stock)]).toEqual([METHODS.slice(index), METHODS.slice(2)]);
    }
    expect(await reported()).toEqual({ OrdersService: "INFO", StockService: "INFO" });
    await close();
    expect(written(orders)).toEqual(METHODS.slice(2));
  });

  it("takes no line away by a boost, from a list of levels with gaps", async () => {
    const { Logger, set, written } = await setUp({}, ["verbose", "error"], { name: "shop" });
    const logger = new Logger("Orders");
    expect(written(logger)).toEqual(["verbose", "error", "fatal"]);
    set({ boosts: [{ logger: "shop.orders", level: "WARN" }] });
    expect(written(logger)).toEqual(["verbose", "warn", "error", "fatal"]);
  });

  it("follows a subclass, and makes no logger of a stack trace or an address", async () => {
    const { ConsoleLogger, Logger, written, reported } = await setUp({ boosts: [{ logger: "own" }] });
    const own = new (class extends ConsoleLogger {})("Own", { logLevels: ["warn", "error"] });
    expect(written(own)).toEqual(METHODS.slice(1));
    own.error("failed", new Error("failed").stack);
    new Logger().log("signed in", "someone@example.com");
    expect(await reported()).toEqual({ Own: "WARN", root: "INFO" });
  });

  it("writes DEBUG for the boosted customer only, while requests interleave", async () => {
    const { Logger, harness, messages } = await setUp({ boosts: [{ logger: "orders", conditions: ACME }] });
    await interleave(harness, (message) => new Logger("Orders").debug(`<${message}>`));
    expect(messages).toEqual(["acme 1", "acme 2"]);
  });
});

describe.each([4, 5])("the adapter on nestjs-pino %i", (major) => {
  const pino = load("pino");
  const { Logger, PinoLogger } = load(`nestjs-pino-${major}`);
  const { __resetOutOfContextForTests: forgetRoot } = load(
    join(load.resolve(`nestjs-pino-${major}`), "..", "PinoLogger.js"),
  );
  const memory = () => {
    const lines: string[] = [];
    return {
      lines,
      write: (line: string) => void lines.push(`${JSON.parse(line).context} ${JSON.parse(line).msg}`),
    };
  };

  async function setUp(settings: Settings, root: unknown) {
    onTestFinished(forgetRoot);
    const harness = createHarness(settings);
    harness.logging.registerAdapter(nestPinoAdapter(PinoLogger));
    await harness.logging.start();
    const params = { pinoHttp: { logger: root } };
    const injected = new PinoLogger(params);
    injected.setContext("Injected");
    return { ...harness, injected, service: new Logger(new PinoLogger(params), params) };
  }

  it("raises and quiets a class, whether it uses Nest's Logger or an injected PinoLogger", async () => {
    const stream = memory();
    const { injected, service, set, reported } = await setUp({}, pino({}, stream));
    function written() {
      for (const context of ["Orders", "Stock"])
        for (const method of ["debug", "log"]) service[method](method, context);
      for (const method of ["debug", "info"]) injected[method](method);
      return stream.lines.splice(0).join(", ");
    }
    const usual = written();
    expect(usual).toBe("Orders log, Stock log, Injected info");
    set({ loggers: { stock: "WARN" }, boosts: [{ logger: "orders" }, { logger: "injected" }] });
    expect(written()).toBe("Orders debug, Orders log, Injected debug, Injected info");
    set({});
    expect([written(), await reported()]).toEqual([
      usual,
      { Orders: "INFO", Stock: "INFO", Injected: "INFO" },
    ]);
  });

  it("sends raised lines to a multistream's main stream, not to its error stream", async () => {
    const [main, errors] = [memory(), memory()];
    const root = pino({}, pino.multistream([{ stream: main }, { stream: errors, level: "error" }]));
    const { injected } = await setUp({ boosts: [{ logger: "root" }] }, root);
    injected.debug("raised");
    expect([main.lines, errors.lines]).toEqual([["Injected raised"], []]);
  });

  it("does not take a level that pinoAdapter applied to the root for the code's", async () => {
    const root = pino({}, memory());
    const { logging, injected, reported } = await setUp({ boosts: [{ logger: "app" }] }, root);
    logging.registerAdapter(pinoAdapter(root));
    injected.info("a line");
    expect(await reported()).toEqual({ app: "INFO", Injected: "INFO" });
  });
});

it("says which class an adapter needs", () => {
  const { Logger } = load("@nestjs/common");
  expect(() => nestAdapter(Logger)).toThrow("ConsoleLogger");
  expect(() => nestPinoAdapter(load("nestjs-pino-4").Logger)).toThrow("PinoLogger");
});
