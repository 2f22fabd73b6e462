import { afterEach, describe, expect, it, vi } from "vitest";
import type { AdapterHook, LoggingAdapter } from "../../src/internal/logging/adapter";
import type { LevelChange } from "../../src/internal/logging/listeners";
import { ACME, createHarness, interleave } from "./harness";

afterEach(() => vi.useRealTimers());

function recordingAdapter(loggers: Record<string, "WARN" | "INFO">) {
  const calls: string[] = [];
  let hook: AdapterHook | undefined;
  const adapter: LoggingAdapter = {
    name: "recording",
    discover: () => Object.entries(loggers).map(([name, level]) => ({ name, level })),
    installHook: (given) => void (calls.push("install"), (hook = given)),
    applyLevel: (name, level) => void calls.push(`${name} ${level}`),
    uninstallHook: () => void calls.push("uninstall"),
  };
  return { adapter, calls, create: (name: string) => hook?.({ name, level: "INFO" }) };
}

describe("without start()", () => {
  it("answers levelFor and shouldLog, and touches and reports nothing", async () => {
    const { logging, reports, forAccount } = createHarness({
      loggers: { app: "ERROR" },
      boosts: [{ logger: "app.payments", conditions: ACME }],
    });
    const { adapter, calls } = recordingAdapter({ app: "INFO" });
    logging.registerAdapter(adapter);
    logging.registerLogger("jobs", "WARN");

    expect(logging.levelFor("App/Payments")).toBe("ERROR");
    expect(logging.levelFor("app.payments", { account: { key: "acme" } })).toBe("DEBUG");
    expect(forAccount("acme", () => logging.shouldLog("app.payments", "DEBUG"))).toBe(true);
    expect(logging.shouldLog("app.payments", "WARN")).toBe(false);
    expect(logging.shouldLog("app.payments", "SILENT")).toBe(false);
    expect([logging.levelFor("jobs"), logging.levelFor("unknown")]).toEqual(["WARN", "INFO"]);
    await logging.refresh();
    expect([calls, reports]).toEqual([[], []]);
  });

  it("sees a boost end, a new snapshot and a new code level", () => {
    vi.useFakeTimers();
    const { logging, set } = createHarness({ boosts: [{ logger: "app" }] });
    expect(logging.levelFor("app")).toBe("DEBUG");
    vi.advanceTimersByTime(900_000);
    expect(logging.levelFor("app")).toBe("INFO");
    logging.registerLogger("app", "WARN");
    expect(logging.levelFor("app")).toBe("WARN");
    set({ loggers: { app: "FATAL" } });
    expect(logging.levelFor("app")).toBe("FATAL");
  });
});

describe("adapters", () => {
  it("are installed once, told only of loggers that Dimmer has a say in, and restored on close", async () => {
    const { logging, close } = createHarness({ loggers: { "db.pool": "DEBUG", later: "TRACE" } });
    const { adapter, calls, create } = recordingAdapter({ "DB/Pool": "WARN", untouched: "WARN" });
    logging.registerAdapter(adapter);
    await Promise.all([logging.start(), logging.start()]);
    logging.registerAdapter(adapter);
    create("later");
    await close();
    await logging.start();
    expect(calls).toEqual([
      "install",
      "DB/Pool DEBUG",
      "later TRACE",
      "DB/Pool WARN",
      "later INFO",
      "uninstall",
    ]);
  });

  it("may fail without harming the others", async () => {
    const { logging, warnings } = createHarness({ loggers: { root: "DEBUG" } });
    const fail = () => {
      throw new Error("broken");
    };
    logging.registerAdapter({ ...recordingAdapter({ a: "INFO" }).adapter, name: "one", discover: fail });
    logging.registerAdapter({ ...recordingAdapter({ b: "INFO" }).adapter, name: "two", applyLevel: fail });
    await logging.start();
    const { adapter, calls } = recordingAdapter({ c: "INFO" });
    logging.registerAdapter(adapter);
    expect(calls).toEqual(["install", "c DEBUG"]);
    expect(warnings).toEqual(["The one adapter failed.", 'The two adapter could not set the level of "b".']);
  });
});

describe("listeners", () => {
  const members = {
    a: { group: "databases" },
    b: { group: "databases" },
    c: { group: "databases", level: "ERROR" },
  } as const;

  it("hear once of each logger that moves, and of nothing else", async () => {
    const { logging, set } = createHarness({ loggers: members, groups: { databases: "INFO" } });
    const all: LevelChange[] = [];
    const own = vi.fn();
    logging.onChange((change) => all.push(change));
    for (const [name, level] of [
      ["a", "INFO"],
      ["b", "INFO"],
      ["c", "ERROR"],
    ] as const)
      logging.registerLogger(name, level);
    logging.registerAdapter(recordingAdapter({ A: "INFO" }).adapter);
    await logging.start();
    const unsubscribe = logging.onChange("A", own);
    expect(all).toEqual([]);

    set({ loggers: members, groups: { databases: "DEBUG" } });
    const source = { kind: "group", key: "databases", setting: "environment" };
    expect(all).toEqual(
      ["a", "b"].map((logger) => ({ logger, level: "DEBUG", previousLevel: "INFO", source })),
    );
    expect(own.mock.calls).toEqual([[all[0]]]);

    set({ loggers: { ...members, elsewhere: "TRACE" }, groups: { databases: "DEBUG" } });
    expect(all).toHaveLength(2);
    unsubscribe();
    set({ loggers: members, groups: { databases: "WARN" } });
    expect([all.length, own.mock.calls.length]).toEqual([4, 1]);
  });

  it("hear of the levels that start() applies, but not of what the code does itself", async () => {
    const { logging } = createHarness({ loggers: { a: "DEBUG" } });
    const heard: string[] = [];
    logging.onChange(({ logger, level }) => heard.push(`${logger} ${level}`));
    logging.registerLogger("a", "WARN");
    logging.registerLogger("b", "WARN");
    await logging.start();
    logging.registerLogger("b", "ERROR");
    logging.registerLogger("a", "ERROR");
    logging.registerLogger("a.new", "ERROR");
    expect(heard).toEqual(["a DEBUG", "a.new DEBUG"]);
  });

  it("can follow a name that is no logger of this process", async () => {
    const { logging, set, reported } = createHarness();
    const [all, own] = [vi.fn(), vi.fn()];
    logging.onChange(all);
    logging.onChange("sidecar", own);
    await logging.start();
    set({ loggers: { sidecar: "TRACE" } });
    expect([all.mock.calls.length, own.mock.calls.length, await reported()]).toEqual([0, 1, {}]);
  });

  it("harm nothing by throwing or rejecting", async () => {
    const { logging, set, warnings } = createHarness();
    const last = vi.fn();
    logging.onChange(() => {
      throw new Error("thrown");
    });
    logging.onChange(() => Promise.reject(new Error("rejected")));
    logging.onChange(last);
    logging.registerLogger("a");
    await logging.start();
    set({ loggers: { a: "DEBUG" } });
    expect(last).toHaveBeenCalledOnce();
    await expect.poll(() => warnings).toHaveLength(2);
  });
});

describe("reports", () => {
  it("go out at the start, then in batches every 5 s, and are kept while the server is away", async () => {
    vi.useFakeTimers();
    const { logging, reports, server, warnings } = createHarness();
    logging.registerLogger("App:Main", "WARN");
    await logging.start();
    expect(reports).toEqual([
      { loggers: [{ id: "App:Main", level: "WARN", resolved_level: "WARN", service: "checkout" }] },
    ]);

    server.reachable = false;
    logging.registerLogger("one");
    await vi.advanceTimersByTimeAsync(10_000);
    logging.registerLogger("two");
    logging.registerLogger("x".repeat(256));
    server.reachable = true;
    await vi.advanceTimersByTimeAsync(4_000);
    expect(reports).toHaveLength(1);
    await vi.advanceTimersByTimeAsync(20_000);
    expect(reports.slice(1).map((report) => report.loggers.map(({ id }) => id))).toEqual([["one", "two"]]);
    expect(warnings).toHaveLength(1);
  });

  it("are split to stay within the server's limit", async () => {
    const { logging, reports, close } = createHarness();
    await logging.start();
    for (let i = 0; i < 2_500; i++) logging.registerLogger(`logger.${i}`);
    await close();
    expect(reports.map(({ loggers }) => loggers.length)).toEqual([1_000, 1_000, 500]);
  });
});

describe("a boost", () => {
  it("ends on time with no word from the server, back at the code's level", async () => {
    vi.useFakeTimers();
    const { logging } = createHarness({ boosts: [{ logger: "a" }] });
    const { adapter, calls } = recordingAdapter({ a: "WARN" });
    logging.registerAdapter(adapter);
    await logging.start();
    vi.advanceTimersByTime(899_999);
    expect(calls.at(-1)).toBe("a DEBUG");
    vi.advanceTimersByTime(1);
    expect(calls.at(-1)).toBe("a WARN");
  });

  it("ends soon after the clock jumps past its end", async () => {
    vi.useFakeTimers();
    const { logging } = createHarness({ boosts: [{ logger: "a" }] });
    const { adapter, calls } = recordingAdapter({ a: "WARN" });
    logging.registerAdapter(adapter);
    await logging.start();
    vi.setSystemTime(Date.now() + 3_600_000);
    vi.advanceTimersByTime(5_000);
    expect(calls.at(-1)).toBe("a WARN");
  });
});

describe("getLogger", () => {
  it("writes JSON lines at Dimmer's level, whatever the fields hold", async () => {
    const { logging, set } = createHarness();
    const lines: any[] = [];
    const logger = logging.getLogger("jobs", { write: (line) => lines.push(JSON.parse(line)) });
    await logging.start();
    logger.debug("dropped");
    set({ loggers: { jobs: "DEBUG" } });
    const circular: any = {};
    circular.self = circular;
    logger.debug("kept", { id: 7n, level: "forged" });
    logger.error("failed", new Error("boom"));
    logger.info("circular", circular);
    expect(lines).toMatchObject([
      { level: "DEBUG", logger: "jobs", message: "kept", id: "7" },
      { level: "ERROR", error: { message: "boom" } },
      { message: "circular" },
    ]);
  });

  it("writes DEBUG for the boosted customer only", async () => {
    const harness = createHarness({ boosts: [{ logger: "jobs", conditions: ACME }] });
    const messages: string[] = [];
    await harness.logging.start();
    const logger = harness.logging.getLogger("jobs", {
      write: (line) => messages.push(JSON.parse(line).message),
    });
    await interleave(harness, logger.debug);
    expect(messages).toEqual(["acme 1", "acme 2"]);
  });
});
