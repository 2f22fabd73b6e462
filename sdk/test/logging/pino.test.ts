import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import newest, { type Logger, type LoggerOptions } from "pino";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { LEVELS } from "@/lib/engine/level";
import { pinoAdapter, type PinoAdapterOptions } from "../../src/pino";
import { ACME, createHarness, interleave, type Settings } from "./harness";
import { versionsOf } from "./versions";

const METHODS = ["trace", "debug", "info", "warn", "error", "fatal"] as const;

function memoryStream() {
  const messages: string[] = [];
  return { messages, write: (line: string) => void messages.push(JSON.parse(line).msg) };
}

const VERSIONS = versionsOf("pino", newest);

function setUpWith(
  pino: typeof newest,
  settings: Settings = {},
  pinoOptions: LoggerOptions<any> = {},
  options: PinoAdapterOptions = {},
) {
  const harness = createHarness(settings);
  const stream = memoryStream();
  const root: Logger<any> = pino(pinoOptions, stream);
  const early = root.child({ name: "early" });
  const adapter = pinoAdapter(root, { name: "app", ...options });
  harness.logging.registerAdapter(adapter);
  /** The most verbose method that writes a line. */
  function lowest(logger: Logger<any>, methods: readonly string[] = METHODS) {
    for (const method of methods) (logger as any)[method](method);
    return stream.messages.splice(0)[0] ?? "silent";
  }
  return { ...harness, harness, root, early, adapter, stream, lowest };
}

describe.each(VERSIONS)("the adapter on pino %s", (_version, pino) => {
  const setUp = setUpWith.bind(null, pino);

  it("maps all seven levels", async () => {
    const { logging, set, root, lowest } = setUp();
    await logging.start();
    for (const level of LEVELS) {
      set({ loggers: { app: level } });
      expect([lowest(root), root.level]).toEqual([level.toLowerCase(), level.toLowerCase()]);
    }
  });

  it("names children made before and after start(), and changes nothing by being installed", async () => {
    const { logging, root, lowest, reported } = setUp({}, { level: "warn" });
    const db = root.child({ name: "db" }, { level: "error" });
    await logging.start();
    const pool = db.child({ requestId: 1 }).child({ name: "pool" });
    root.child({ name: "app.payments" });
    expect([root, db, pool].map((logger) => lowest(logger))).toEqual(["warn", "error", "error"]);
    expect(await reported()).toEqual({
      app: "WARN",
      "app.db": "ERROR",
      "app.db.pool": "ERROR",
      "app.payments": "WARN",
    });
    expect(pool.bindings()).toEqual({ name: "pool", requestId: 1 });
  });

  it("lets a child follow its parent's remote level, unless it has a setting of its own", async () => {
    const { logging, set, root, lowest } = setUp();
    await logging.start();
    const children = [
      root.child({ name: "a" }),
      root.child({ id: 1 }),
      root.child({ id: 2 }, { level: "" }),
      root.child({ name: "b" }),
    ];
    set({ loggers: { app: "DEBUG", "app.b": "ERROR" } });
    expect(children.map((child) => lowest(child))).toEqual(["debug", "debug", "debug", "error"]);
  });

  it("keeps a child at its own level when only the parent is boosted", async () => {
    const { logging, root, lowest } = setUp({ boosts: [{ logger: "app", except: ["app.noisy"] }] });
    await logging.start();
    expect([lowest(root), lowest(root.child({ name: "noisy" }))]).toEqual(["debug", "info"]);
  });

  it("keeps an existing child out of a later boost that leaves it alone", async () => {
    const { logging, set, root, lowest } = setUp();
    await logging.start();
    const noisy = root.child({ requestId: 1 }).child({ name: "noisy" });
    set({ boosts: [{ logger: "app", except: ["app.noisy"] }] });
    expect([lowest(root), lowest(noisy)]).toEqual(["debug", "info"]);
  });

  it("applies a level that was set before the logger existed", async () => {
    const { logging, root, lowest } = setUp({ loggers: { "app.later": "TRACE" } });
    await logging.start();
    expect(lowest(root.child({ name: "later" }))).toBe("trace");
  });

  it("returns to the code's level, not the root's, when a boost ends or the client closes", async () => {
    const { logging, set, close, root, lowest } = setUp();
    const a = root.child({ name: "a" });
    a.level = "warn";
    await logging.start();
    set({ boosts: [{ logger: "app" }] });
    const madeDuring = [root.child({ name: "b" }), root.child({ name: "c" }, { level: "debug" })];
    expect(lowest(a)).toBe("debug");
    set({});
    expect([a, ...madeDuring].map((logger) => lowest(logger))).toEqual(["warn", "info", "debug"]);
    set({ loggers: { app: "SILENT" } });
    await close();
    expect([root, a, ...madeDuring].map((logger) => lowest(logger))).toEqual([
      "info",
      "warn",
      "info",
      "debug",
    ]);
  });

  it("remembers a level that the code sets during a boost, and passes it on to children as pino does", async () => {
    const { logging, set, root, lowest, reported } = setUp({ boosts: [{ logger: "app" }] });
    const [heir, own] = [root.child({ name: "heir" }), root.child({ name: "own" }, { level: "warn" })];
    const inherited = parseInt(root.version, 10) < 10 ? "info" : "error";
    await logging.start();
    root.level = "error";
    expect(lowest(root)).toBe("debug");
    set({});
    expect([root, heir, own].map((logger) => lowest(logger))).toEqual(["error", inherited, "warn"]);
    expect(await reported()).toEqual({
      app: "ERROR",
      "app.heir": inherited.toUpperCase(),
      "app.own": "WARN",
    });
    expect(() => (root.level = "loud")).toThrow("unknown level");
  });

  it("writes what pino alone would after any steps of the code, once a boost in their midst has ended", async () => {
    const step = fc.record({
      action: fc.constantFrom("child", "named", "level", "boost", "unboost"),
      on: fc.nat(),
      level: fc.constantFrom(undefined, "debug", "warn", "error"),
    });
    const property = fc.asyncProperty(fc.array(step, { maxLength: 12, size: "max" }), async (steps) => {
      const { logging, set, close, root, stream, lowest } = setUp();
      await logging.start();
      const pairs: Logger[][] = [[root, pino({}, stream)]];
      for (const { action, on, level } of steps) {
        const pair = pairs[on % pairs.length]!;
        const bindings = action === "named" ? { name: `part${on % 3}` } : { id: on };
        if (action === "level") for (const logger of pair) logger.level = level ?? "info";
        else if (action.endsWith("boost")) set(action === "boost" ? { boosts: [{ logger: "app" }] } : {});
        else pairs.push(pair.map((logger) => logger.child(bindings, level && { level })));
      }
      set({ boosts: [{ logger: "app", level: "TRACE" }] });
      expect(new Set(pairs.map(([adapted]) => lowest(adapted!)))).toEqual(new Set(["trace"]));
      set({});
      expect(pairs.map(([adapted]) => lowest(adapted!))).toEqual(pairs.map(([, plain]) => lowest(plain!)));
      await close();
    });
    await fc.assert(property, { seed: 13, numRuns: 150 });
  });

  it("keeps apart two loggers of one name with different code levels", async () => {
    const { logging, set, root, lowest } = setUp();
    const [verbose, quiet] = [
      root.child({ id: 1 }, { level: "trace" }),
      root.child({ id: 2 }, { level: "error" }),
    ];
    await logging.start();
    set({ boosts: [{ logger: "app", level: "INFO" }] });
    expect([root, verbose, quiet].map((logger) => lowest(logger))).toEqual(["info", "trace", "info"]);
  });

  it("lets a child from before the adapter follow the root, from version 10 on, until it is adopted", async () => {
    const { logging, root, early, adapter, lowest } = setUp({
      loggers: { app: "DEBUG", "app.early": "ERROR" },
    });
    await logging.start();
    expect(lowest(early)).toBe(parseInt(root.version, 10) < 10 ? "info" : "debug");
    adapter.adopt(early);
    expect(lowest(early)).toBe("error");
  });

  it("warns once of a child from before the adapter that cannot follow, and of no other", async () => {
    const { logging, root, early, lowest, warnings } = setUp({ loggers: { "app.early": "DEBUG" } });
    await logging.start();
    const later = [{}, { level: "warn" }, { level: "info" }, { customLevels: { http: 25 } }].flatMap(
      (options) => [root.child({}, options), root.child({ name: "later" }, options).child({})],
    );
    for (const logger of [root, root.child({}), ...later]) lowest(logger);
    expect(warnings).toEqual([]);
    lowest(early);
    expect(warnings).toEqual(parseInt(root.version, 10) < 10 ? [expect.stringContaining("adopt()")] : []);
  });

  it("names children by another binding, or by a function", async () => {
    for (const childName of ["module", (bindings: any, parent: string) => `${parent}.${bindings.module}`]) {
      const { logging, root, reported } = setUp({}, {}, { childName });
      root.child({ module: "db", name: "ignored" });
      await logging.start();
      expect(await reported()).toHaveProperty(["app.db"]);
    }
  });

  it("restores a custom level exactly, and maps onto a set of only custom levels", async () => {
    const mixed = setUp({}, { customLevels: { http: 25 }, level: "http" });
    await mixed.logging.start();
    mixed.set({ boosts: [{ logger: "app" }] });
    expect(mixed.lowest(mixed.root, ["debug", "http"])).toBe("debug");
    mixed.set({});
    expect(mixed.lowest(mixed.root, ["debug", "http"])).toBe("http");

    const only = setUp(
      { loggers: { app: "DEBUG" } },
      { customLevels: { fine: 20, normal: 30 }, useOnlyCustomLevels: true, level: "normal" },
    );
    await only.logging.start();
    expect(only.lowest(only.root, ["fine", "normal"])).toBe("fine");
  });

  /** For each of Dimmer's levels, the most verbose of `labels` that is written. */
  async function mapping(labels: string[], pinoOptions: LoggerOptions<any>, options?: PinoAdapterOptions) {
    const { logging, set, root, lowest, warnings, reported } = setUp({}, pinoOptions, options);
    await logging.start();
    const written = LEVELS.map((level) => (set({ loggers: { app: level } }), lowest(root, labels)));
    return { written: written.join(" "), warnings, code: (await reported()).app };
  }

  it("knows custom levels by their names, whatever their numbers", async () => {
    const customLevels = { debug: 100, info: 200, warning: 400, error: 500 };
    const labels = Object.keys(customLevels);
    expect(await mapping(labels, { customLevels, useOnlyCustomLevels: true })).toEqual({
      written: "debug debug info warning error error silent",
      warnings: [],
      code: "INFO",
    });
    // Beside pino's own levels, `warn` and `fatal` are below `debug`.
    expect(await mapping(labels, { customLevels })).toEqual({
      written: "debug debug info warning error info silent",
      warnings: [expect.stringContaining("which pino level means FATAL")],
      code: "INFO",
    });
  });

  // The oldest version has no levelComparison.
  if (pino(memoryStream()).version !== "8.0.0")
    it("follows levels in descending order", async () => {
      const customLevels = { debug: 7, info: 6, notice: 5, warning: 4, err: 3, crit: 2, emerg: 1 };
      for (const levelComparison of ["DESC" as const, (line: number, level: number) => line <= level]) {
        const options = { customLevels, useOnlyCustomLevels: true, levelComparison };
        expect(await mapping(Object.keys(customLevels), options)).toEqual({
          written: "debug debug info warning err crit silent",
          warnings: [],
          code: "INFO",
        });
      }
    });

  it("keeps the code's level, and says so, until it is told what unknown levels mean", async () => {
    const customLevels = { whisper: 1, talk: 2, shout: 3 };
    const [labels, options] = [
      Object.keys(customLevels),
      { customLevels, useOnlyCustomLevels: true, level: "talk" },
    ];
    const untold = await mapping(labels, options);
    expect(untold).toMatchObject({ written: "whisper talk talk talk talk talk silent", code: null });
    expect(untold.warnings[0]).toMatch(/means DEBUG.*whisper, talk, shout.*levels: \{ DEBUG/);
    expect(
      await mapping(labels, options, { levels: { DEBUG: "whisper", INFO: "talk", ERROR: "shout" } }),
    ).toEqual({
      written: "whisper whisper talk shout shout shout silent",
      warnings: [],
      code: "INFO",
    });
  });

  it("writes DEBUG for the boosted customer only, while requests interleave", async () => {
    const { logging, harness, root, stream, forAccount } = setUp({
      boosts: [{ logger: "app.db", conditions: ACME }],
    });
    await logging.start();
    const db = root.child({ name: "db" });
    await interleave(harness, (message) => {
      db.child({ requestId: 1 }).debug(message);
      root.debug("root");
    });
    expect(stream.messages).toEqual(["acme 1", "acme 2"]);
    expect([db.isLevelEnabled("debug"), forAccount("acme", () => db.isLevelEnabled("debug"))]).toEqual([
      false,
      true,
    ]);
  });

  it("follows a standing rule that makes one customer quieter", async () => {
    const { logging, root, lowest, forAccount } = setUp({
      loggers: { app: { rules: [{ conditions: ACME, level: "ERROR" }] } },
    });
    await logging.start();
    expect([lowest(root), forAccount("acme", () => lowest(root))]).toEqual(["info", "error"]);
  });

  it("leaves a disabled call as pino's own empty function, also after a conditional boost", async () => {
    const { logging, set, root } = setUp({ loggers: { app: "WARN" } });
    const child = root.child({ name: "db" });
    await logging.start();
    const empty = pino(memoryStream()).debug;
    expect([root.info, child.info]).toEqual([empty, empty]);
    set({ boosts: [{ logger: "app", conditions: ACME }] });
    expect([child.trace === empty, child.debug === empty]).toEqual([true, false]);
    set({});
    expect(child.debug).toBe(empty);
  });

  it("neither keeps nor reports the children made for requests", async () => {
    setFlagsFromString("--expose-gc");
    const collect = runInNewContext("gc");
    const { logging, root, reported } = setUp();
    await logging.start();
    const references = Array.from({ length: 300 }, (_, requestId) => {
      const request = root.child({ requestId });
      return [
        request,
        request.child({ name: "db" }),
        root.child({ name: "http", requestId }),
        root.child({ requestId }, { level: "warn" }),
        root.child({ name: crypto.randomUUID() }),
      ].map((logger) => new WeakRef(logger));
    }).flat();
    const survivors = async () => {
      await new Promise(setImmediate);
      collect();
      return references.filter((reference) => reference.deref()).length;
    };
    // V8's inline caches hold on to the last few objects that they saw.
    await expect.poll(survivors).toBeLessThan(30);
    expect(Object.keys(await reported())).toEqual(["app", "app.db", "app.http"]);
  });

  it("stops tracking new names at its limit, and says so once", async () => {
    const { logging, root, lowest, reported, warnings } = setUp(
      { loggers: { app: "DEBUG" } },
      {},
      { maxLoggers: 3 },
    );
    await logging.start();
    const children = Array.from({ length: 10 }, (_, i) => root.child({ name: `request-${i}` }));
    expect(lowest(children[9]!)).toBe("debug");
    expect(Object.keys(await reported())).toHaveLength(3);
    expect(warnings).toEqual([expect.stringContaining("maxLoggers")]);
  });

  it("serves a second client after the first has closed", async () => {
    const { logging, close, root, lowest } = setUp();
    const child = root.child({ name: "db" });
    await logging.start();
    await close();
    const second = createHarness({ loggers: { "app.db": "TRACE" } });
    second.logging.registerAdapter(pinoAdapter(root, { name: "app" }));
    await second.logging.start();
    expect(lowest(child)).toBe("trace");
  });

  it("fires level-change only for the code's changes", async () => {
    const { logging, root } = setUp({ loggers: { app: "DEBUG" } });
    const listener = vi.fn();
    root.on("level-change", listener);
    await logging.start();
    root.child({ name: "db" });
    root.level = "warn";
    expect(listener).toHaveBeenCalledOnce();
  });
});

describe.each(VERSIONS)("destinations with a level of their own, on pino %s", (_version, pino) => {
  it("sends raised lines to a multistream's main stream, not to its error stream", async () => {
    const { logging, set } = createHarness({ boosts: [{ logger: "app" }] });
    const [main, errors] = [memoryStream(), memoryStream()];
    const root = pino({}, pino.multistream([{ stream: main }, { stream: errors, level: "error" }]));
    logging.registerAdapter(pinoAdapter(root));
    await logging.start();
    root.debug("during");
    root.error("failure");
    set({});
    root.debug("after");
    expect([main.messages, errors.messages]).toEqual([["during", "failure"], ["failure"]]);
  });

  async function withTargets(level: string | undefined, options: PinoAdapterOptions) {
    const directory = mkdtempSync(join(tmpdir(), "dimmer-pino-"));
    const file = (name: string) => ({ target: "pino/file", options: { destination: join(directory, name) } });
    const transport = pino.transport({
      targets: [
        { ...file("all"), level },
        { ...file("errors"), level: "error" },
      ],
    });
    onTestFinished(() => {
      transport.end();
      rmSync(directory, { recursive: true });
    });
    const root = pino(transport);
    const { logging, set, warnings } = createHarness({ loggers: { app: "WARN" } });
    logging.registerAdapter(pinoAdapter(root, options));
    await logging.start();
    expect(warnings).toEqual([]);
    set({ loggers: { app: "TRACE" } });
    set({ loggers: { app: "DEBUG" } });
    root.debug("raised");
    root.info("last");
    const written = () => readFileSync(join(directory, "all"), "utf8");
    await expect.poll(written).toContain("last");
    return { warnings, written: written() };
  }

  it("warns once, with the fix, when transport targets would drop the lines", async () => {
    const { warnings, written } = await withTargets(undefined, {});
    expect(written).not.toContain("raised");
    expect(warnings).toEqual([expect.stringContaining('level: "trace"')]);
  });

  it("writes them, with no warning, once that fix is made", async () => {
    const { warnings, written } = await withTargets("trace", { transportsChecked: true });
    expect([written.includes("raised"), warnings]).toEqual([true, []]);
  });
});
