import { Writable } from "node:stream";
import { afterEach, describe, expect, it } from "vitest";
import newest, { type Logger, type LoggerOptions } from "winston";
import { LEVELS } from "@/lib/engine/level";
import { winstonAdapter, type WinstonAdapterOptions } from "../../src/winston";
import { ACME, createHarness, interleave, type Settings } from "./harness";
import { versionsOf } from "./versions";

const settled = () => new Promise(setImmediate);

function memoryTransportOf(winston: typeof newest, level?: string) {
  const messages: string[] = [];
  const stream = new Writable({
    write(line, _encoding, done) {
      messages.push(JSON.parse(String(line)).message);
      done();
    },
  });
  const take = async () => (await settled(), messages.splice(0));
  return Object.assign(new winston.transports.Stream({ stream, level }), { take });
}

function setUpWith(
  winston: typeof newest,
  settings: Settings = {},
  loggerOptions: LoggerOptions = {},
  options: WinstonAdapterOptions = {},
) {
  const harness = createHarness(settings);
  const main = memoryTransportOf(winston);
  const root = winston.createLogger({ transports: [main], ...loggerOptions });
  const early = root.child?.({ name: "early" });
  harness.logging.registerAdapter(winstonAdapter(root, { name: "app", ...options }));
  return { ...harness, harness, root, early, main };
}

/** The most verbose level that reaches `transport`. */
async function lowest(logger: Logger, transport: ReturnType<typeof memoryTransportOf>) {
  await transport.take();
  for (const level of Object.keys(logger.levels).reverse()) logger.log(level, level);
  return (await transport.take())[0] ?? "nothing";
}

afterEach(() => newest.loggers.close());

describe.each(versionsOf("winston", newest))("the adapter on winston %s", (version, winston) => {
  const [setUp, memoryTransport] = [setUpWith.bind(null, winston), memoryTransportOf.bind(null, winston)];
  // Children came with 3.2.
  const withChildren = (name: string, body: () => Promise<void>) => version !== "3.0.0" && it(name, body);

  it.each([
    ["npm", ["silly", "debug", "info", "warn", "error", "error", "nothing"]],
    ["syslog", ["debug", "debug", "info", "warning", "error", "crit", "nothing"]],
  ] as const)("maps all seven levels onto %s's", async (name, expected) => {
    const { logging, set, root, main } = setUp({}, { levels: winston.config[name].levels });
    await logging.start();
    const written = [];
    for (const level of LEVELS) {
      set({ loggers: { app: level } });
      written.push(await lowest(root, main));
    }
    expect(written).toEqual(expected);
  });

  async function mapping(levels: Record<string, number>, level: string, options?: WinstonAdapterOptions) {
    const { logging, set, root, main, warnings, reported } = setUp({}, { levels, level }, options);
    await logging.start();
    const written = [];
    for (const each of LEVELS) {
      set({ loggers: { app: each } });
      written.push(await lowest(root, main));
    }
    return { written: written.join(" "), warnings, code: (await reported()).app };
  }

  it.each([
    [{ ERROR: 0, WARN: 1, INFO: 2, DEBUG: 3 }, "INFO", "DEBUG DEBUG INFO WARN ERROR ERROR nothing"],
    [
      { Critical: 0, Err: 1, Information: 2, Verbose: 3 },
      "Information",
      "Verbose Verbose Information Err Err Critical nothing",
    ],
    [
      { fatal: 0, error: 1, warn: 2, info: 3, debug: 4, verbose: 5 },
      "info",
      "verbose debug info warn error fatal nothing",
    ],
  ])("knows the custom levels %j", async (levels, level, written) => {
    expect(await mapping(levels, level)).toEqual({ written, warnings: [], code: "INFO" });
  });

  it("keeps the code's level, and says so, until it is told what unknown levels mean", async () => {
    const levels = { error: 0, hmm: 1, chat: 2, noise: 3 };
    const untold = await mapping(levels, "chat");
    expect(untold).toMatchObject({ written: "noise chat chat chat error error nothing", code: null });
    expect(untold.warnings).toEqual(
      ["DEBUG", "INFO", "WARN"].map((level) => expect.stringContaining(`means ${level}`)),
    );
    expect(await mapping(levels, "chat", { levels: { INFO: "chat", WARN: "hmm" } })).toEqual({
      written: "noise noise chat hmm error error nothing",
      warnings: [],
      code: "INFO",
    });
  });

  it("does not trust names that are numbered the wrong way round", async () => {
    const { written, warnings } = await mapping({ debug: 0, info: 1, warn: 2, error: 3 }, "info");
    expect([written, warnings.length]).toEqual(["error info info info info info nothing", 5]);
  });

  it("raises a console at info but not an error file, and restores both", async () => {
    const [terminal, errors] = [memoryTransport("info"), memoryTransport("error")];
    const { logging, set, root } = setUp({}, { transports: [terminal, errors] });
    await logging.start();
    set({ boosts: [{ logger: "app" }] });
    expect([await lowest(root, terminal), await lowest(root, errors), root.level]).toEqual([
      "debug",
      "error",
      "debug",
    ]);
    set({});
    expect([await lowest(root, terminal), await lowest(root, errors), root.level]).toEqual([
      "info",
      "error",
      "info",
    ]);
    expect([terminal.level, errors.level]).toEqual(["info", "error"]);
  });

  withChildren("gives each named child its own level, and lets the others follow their parent", async () => {
    const { logging, set, root, early, main, reported } = setUp();
    const db = root.child({ name: "db" });
    await logging.start();
    const [pool, quiet] = [db.child({ requestId: 1 }).child({ name: "pool" }), root.child({ name: "quiet" })];
    set({ loggers: { "app.db": "DEBUG", "app.quiet": "ERROR" } });
    const written = [];
    for (const logger of [root, early, db, db.child({ requestId: 2 }), pool, quiet])
      written.push(await lowest(logger, main));
    expect(written).toEqual(["info", "info", "debug", "debug", "debug", "error"]);
    expect([root.isDebugEnabled(), pool.isDebugEnabled(), quiet.isWarnEnabled()]).toEqual([
      false,
      true,
      false,
    ]);
    expect(Object.keys(await reported())).toEqual(["app", "app.db", "app.db.pool", "app.quiet"]);
  });

  withChildren("keeps a child that a boost leaves alone at the code's level", async () => {
    const { logging, root, early, main } = setUp({ boosts: [{ logger: "app", except: ["app.noisy"] }] });
    await logging.start();
    expect([await lowest(early, main), await lowest(root.child({ name: "noisy" }), main)]).toEqual([
      "debug",
      "info",
    ]);
  });

  it("does not take a line's own metadata for a logger's name", async () => {
    const { logging, root, reported } = setUp();
    await logging.start();
    root.info("signed in", { name: "customer" });
    expect(await reported()).toEqual({ app: "INFO" });
  });

  it("restores the exact level that the code set during a boost, on close", async () => {
    const { logging, close, root, main } = setUp({ boosts: [{ logger: "app" }] });
    await logging.start();
    root.level = "http";
    expect(await lowest(root, main)).toBe("debug");
    await close();
    expect([await lowest(root, main), root.level]).toEqual(["http", "http"]);
  });

  it("never makes a verbose transport quieter by a boost", async () => {
    const file = memoryTransport("silly");
    const { logging, root, reported } = setUp({ boosts: [{ logger: "app" }] }, { transports: [file] });
    await logging.start();
    expect([await lowest(root, file), await reported()]).toEqual(["silly", { app: "TRACE" }]);
  });

  it("raises a transport added later, through a format that copies the line", async () => {
    const copy = winston.format((info) => ({ ...info }));
    const { logging, root } = setUp(
      { boosts: [{ logger: "app" }] },
      { format: winston.format.combine(copy(), winston.format.json()) },
    );
    await logging.start();
    const later = memoryTransport("info");
    root.add(later);
    expect(await lowest(root, later)).toBe("debug");
  });

  it("keeps the lines that a slow transport buffered before a boost ended", async () => {
    const messages: unknown[] = [];
    const slow = new winston.transports.Console({
      level: "info",
      log: (info, done) => setImmediate(() => (messages.push(info.message), done())),
    });
    const { logging, set, root } = setUp({ boosts: [{ logger: "app" }] }, { transports: [slow] });
    await logging.start();
    const sent = Array.from({ length: 10 }, (_, i) => `line ${i}`);
    for (const message of sent) root.debug(message);
    set({});
    root.debug("after");
    root.info("end");
    await expect.poll(() => messages).toEqual([...sent, "end"]);
  });

  it("warns when only an error file could follow, and obeys `follows`", async () => {
    const [unchosen, chosen] = [memoryTransport("error"), memoryTransport("error")];
    const plain = setUp({ boosts: [{ logger: "app" }] }, { transports: [unchosen] });
    const told = setUp({ boosts: [{ logger: "app" }] }, { transports: [chosen] }, { follows: () => true });
    await Promise.all([plain.logging.start(), told.logging.start()]);
    expect([await lowest(plain.root, unchosen), await lowest(told.root, chosen)]).toEqual(["error", "debug"]);
    expect([plain.warnings, told.warnings]).toEqual([[expect.stringContaining("follows")], []]);
  });

  withChildren("writes DEBUG for the boosted customer only, while requests interleave", async () => {
    const { logging, harness, root, main } = setUp({ boosts: [{ logger: "app", conditions: ACME }] });
    await logging.start();
    await interleave(harness, (message) => root.child({ requestId: 1 }).debug(message));
    expect(await main.take()).toEqual(["acme 1", "acme 2"]);
  });
});

describe("winston.loggers", () => {
  const [winston, memoryTransport] = [newest, memoryTransportOf.bind(null, newest)];

  it("is adapted by itself, and a shared transport keeps each logger's level apart", async () => {
    const { logging, reported, close } = createHarness({
      boosts: [{ logger: "before" }],
      loggers: { after: "ERROR" },
    });
    const shared = memoryTransport();
    const add = (id: string) => winston.loggers.add(id, { transports: [shared] });
    const before = add("before");
    await logging.start();
    const loggers = [before, add("after"), add("untouched")];
    const written = [];
    for (const logger of loggers) written.push(await lowest(logger, shared));
    expect(written).toEqual(["debug", "error", "info"]);
    expect(await reported()).toEqual({ before: "INFO", after: "INFO", untouched: "INFO" });
    await close();
    expect(await lowest(before, shared)).toBe("info");
  });

  it("gives way to an explicit adapter, even one registered after start()", async () => {
    const { logging } = createHarness({ loggers: { automatic: "DEBUG", chosen: "ERROR" } });
    const transport = memoryTransport();
    const logger = winston.loggers.add("automatic", { transports: [transport] });
    await logging.start();
    logging.registerAdapter(winstonAdapter(logger, { name: "chosen" }));
    expect(await lowest(logger, transport)).toBe("error");
  });

  it("is left alone with autoLoad off", async () => {
    const { logging, reported } = createHarness();
    winston.loggers.add("automatic");
    await logging.start({ autoLoad: false });
    expect(await reported()).toEqual({});
  });
});
