import newest, { type Logger, type LoggingEvent } from "log4js";
import { afterEach, describe, expect, it, onTestFinished } from "vitest";
import { LEVELS } from "@/lib/engine/level";
import { log4jsAdapter } from "../../src/log4js";
import { ACME, createHarness as createPlainHarness, interleave, type Settings } from "./harness";
import { versionsOf } from "./versions";

const METHODS = ["trace", "debug", "info", "warn", "error", "fatal"] as const;

function configureWith(log4js: typeof newest, levels: Record<string, string> = {}, custom = {}) {
  const [main, errors]: [string[], string[]] = [[], []];
  const memory = (into: string[]) => ({
    type: { configure: () => (event: LoggingEvent) => into.push(event.data[0]) },
  });
  log4js.configure({
    levels: custom,
    appenders: {
      main: memory(main),
      errorFile: memory(errors),
      errors: { type: "logLevelFilter", appender: "errorFile", level: "error" },
    },
    categories: Object.fromEntries(
      Object.entries({ default: "info", ...levels }).map(([name, level]) => [
        name,
        { appenders: ["main", "errors"], level },
      ]),
    ),
  });
  function lowest(logger: Logger, methods: readonly string[] = METHODS) {
    for (const method of methods) logger.log(method, method);
    return main.splice(0)[0] ?? "silent";
  }
  return { main, errors, lowest };
}

describe.each(versionsOf("log4js", newest))("the adapter on log4js %s", (_version, log4js) => {
  const configure = configureWith.bind(null, log4js);
  afterEach(() => new Promise((done) => log4js.shutdown(done)));

  /** Only the copy that is installed under its own name is found by itself. */
  function createHarness(settings?: Settings) {
    const harness = createPlainHarness(settings);
    if (log4js !== newest) harness.logging.registerAdapter(log4jsAdapter(log4js));
    return harness;
  }

  it("maps all seven levels", async () => {
    const { lowest } = configure();
    const { logging, set } = createHarness();
    await logging.start();
    for (const level of LEVELS) {
      set({ loggers: { db: level } });
      expect(lowest(log4js.getLogger("db"))).toBe(level.toLowerCase());
    }
  });

  it("finds configured categories, and loggers made before and after start()", async () => {
    const { lowest } = configure({ "Sql/Engine": "warn" });
    const before = log4js.getLogger("before");
    const { logging, reported } = createHarness({ loggers: { before: "DEBUG", "sql.engine": "TRACE" } });
    await logging.start();
    log4js.getLogger("after");
    expect([lowest(before), lowest(log4js.getLogger("before.child"))]).toEqual(["debug", "debug"]);
    expect(await reported()).toEqual({
      root: "INFO",
      "Sql/Engine": "WARN",
      before: "INFO",
      "before.child": "INFO",
      after: "INFO",
    });
    expect(lowest(log4js.getLogger("Sql/Engine"))).toBe("trace");
  });

  it("keeps an appender's own level, and returns to the code's levels", async () => {
    const { lowest, errors } = configure({ a: "warn" });
    const { logging, set, close } = createHarness({ boosts: [{ logger: "root" }] });
    await logging.start();
    const [a, madeDuring, changed] = ["a", "a.child", "changed"].map((name) => log4js.getLogger(name));
    changed!.level = "fatal";
    expect([lowest(a!), errors]).toEqual(["debug", ["error", "fatal"]]);
    expect([lowest(madeDuring!), lowest(changed!)]).toEqual(["debug", "debug"]);
    set({});
    expect([a!, madeDuring!, changed!].map((logger) => lowest(logger))).toEqual(["warn", "warn", "fatal"]);
    set({ loggers: { a: "SILENT" } });
    await close();
    expect(lowest(a!)).toBe("warn");
  });

  it("waits for the program to configure log4js, and survives a second configure", async () => {
    const { logging, set, reported } = createHarness({ boosts: [{ logger: "db" }] });
    await logging.start();
    if (log4js === newest) expect(log4js.isConfigured()).toBe(false);
    configure({ db: "warn" });
    const { lowest } = configure({ db: "error" });
    expect([lowest(log4js.getLogger("db")), await reported()]).toEqual([
      "debug",
      { root: "INFO", db: "ERROR" },
    ]);
    set({});
    expect(lowest(log4js.getLogger("db"))).toBe("error");
  });

  it("writes DEBUG for the boosted customer only, when registered explicitly", async () => {
    const { main } = configure();
    const harness = createPlainHarness({ boosts: [{ logger: "db", conditions: ACME }] });
    harness.logging.registerAdapter(log4jsAdapter(log4js));
    await harness.logging.start();
    await interleave(harness, (message) => log4js.getLogger("db").debug(message));
    expect(main).toEqual(["acme 1", "acme 2"]);
  });

  it("knows levels that the program renumbers, and restores one of its own", async () => {
    const standard = ["DEBUG", "INFO", "ERROR"].map((name) => [name, log4js.levels.getLevel(name).level]);
    const custom = (values: unknown[][]) =>
      Object.fromEntries(values.map(([name, value]) => [name, { value, colour: "grey" }]));
    onTestFinished(() => void configure({}, custom(standard)));
    const { logging, set, reported, warnings } = createHarness();
    configure();
    await logging.start();
    const values = { DEBUG: 100, INFO: 200, NOTICE: 300, WARNING: 400, ERROR: 500 };
    const { lowest } = configure({ own: "notice" }, custom(Object.entries(values)));
    const written = () => lowest(log4js.getLogger("own"), Object.keys(values));
    const levels = ["TRACE", "DEBUG", "INFO", "WARN", "ERROR"] as const;
    expect(levels.map((own) => (set({ loggers: { own } }), written()))).toEqual([
      "DEBUG",
      "DEBUG",
      "INFO",
      "WARNING",
      "ERROR",
    ]);
    set({});
    expect([written(), (await reported()).own, warnings]).toEqual(["NOTICE", "WARN", []]);
  });
});
