import { pinoAdapter } from "@dimmer/sdk/pino";
import { DimmerProvider, useFeatureFlag, useFeatureFlags, useFlagStatus } from "@dimmer/sdk/react";
import { createTestClient } from "@dimmer/sdk/testing";
import { pino } from "pino";
import { createElement } from "react";
import { renderToString } from "react-dom/server";
import { describe, expect, onTestFinished, test } from "vitest";

describe("a test client", () => {
  test("serves each type of value, with no server and no initialize()", () => {
    const { flags, connectionState } = createTestClient({
      flags: { on: true, theme: "dark", limit: 5, timeout: "PT2S", hosts: ["a"], retry: { attempts: 3 } },
    });
    expect([
      flags.getBoolean("on", false),
      flags.getString("theme", ""),
      flags.getInt("limit", 0),
      flags.getDuration("timeout", 0),
      flags.getStringList("hosts", []),
      flags.getJson("retry", {}),
      flags.getInt("unset", 7),
      connectionState,
    ]).toEqual([true, "dark", 5, 2000, ["a"], { attempts: 3 }, 7, "connected"]);
  });

  test("applies a change at once, tells listeners, and can go back", () => {
    const dimmer = createTestClient({ flags: { a: 1, b: 2 } });
    const changed: string[] = [];
    dimmer.flags.onChange(({ key }) => changed.push(key));
    dimmer.setFlag("a", 10);
    dimmer.setFlag("c", 3);
    dimmer.removeFlag("b");
    expect([dimmer.flags.getAll(), changed]).toEqual([{ a: 10, c: 3 }, ["a", "c", "b"]]);
    dimmer.reset();
    expect(dimmer.flags.getAll()).toEqual({ a: 1, b: 2 });
  });

  test("gives some contexts a value of their own", () => {
    const dimmer = createTestClient({ flags: { limit: 5 } });
    dimmer.setFlagFor("limit", { user: { plan: ["pro", "team"] } }, 50);
    dimmer.setFlagFor("limit", { "user.key": "u1", region: "eu" }, 500);
    const limitFor = (key: string, plan: string, region?: string) =>
      dimmer.flags.getInt("limit", 0, { user: { key, plan }, region });
    expect([limitFor("u2", "free"), limitFor("u1", "team"), limitFor("u1", "pro", "eu")]).toEqual([
      5, 50, 500,
    ]);

    dimmer.setFlagFor("beta", { staff: true }, true);
    expect([dimmer.flags.getBoolean("beta", true), dimmer.flags.isEnabled("beta", { staff: true })]).toEqual([
      false,
      true,
    ]);
    expect(() => dimmer.setFlagFor("theme", { staff: true }, "dark")).toThrow(/for everyone first/);
    for (const noConditions of [{ user: {} }, { user: new Map([["key", "u1"]]) }, new Map(), 42, ""])
      expect(() => dimmer.setFlagFor("beta", noConditions as never, true)).toThrow(/attribute/);
    dimmer.setFlagFor("padded", { name: " a.b" }, true);
    expect([" a.b", "a.b", " axb"].map((name) => dimmer.flags.isEnabled("padded", { name }))).toEqual([
      true,
      false,
      false,
    ]);
    expect(() => dimmer.setFlagFor("beta", { staff: null }, true)).toThrow(/"staff" must be/);
  });

  test("sets the levels of a real logger", async () => {
    const dimmer = createTestClient({ levels: { App: "ERROR" } });
    onTestFinished(() => dimmer.close());
    const log = pino({ level: "warn" });
    dimmer.logging.registerAdapter(pinoAdapter(log, { name: "app.payments" }));
    await dimmer.logging.start();
    expect(log.level).toBe("error");
    dimmer.setLevel("app.payments", "DEBUG");
    expect(log.level).toBe("debug");
    dimmer.setLevel("app.payments", null);
    dimmer.setLevel("app", null);
    expect(log.level).toBe("warn");
    expect(() => dimmer.setLevel("app", "loud" as any)).toThrow(/one of TRACE/);
  });
});

describe("the hooks, on the server", () => {
  function read<T>(useRead: () => T, props: object) {
    let result: T | undefined;
    const Probe = () => void (result = useRead());
    renderToString(createElement(DimmerProvider, { offline: true, ...props }, createElement(Probe as any)));
    return result;
  }

  test("give the initial values, and the default for a missing flag or another type", () => {
    const initialFlags = { on: true, hosts: ["a"] };
    const useAll = () => [
      useFeatureFlag("on", false),
      useFeatureFlag("on", "text"),
      useFeatureFlag("hosts", {}),
      useFeatureFlag("constructor", 1),
      useFeatureFlags(["on", "absent"]),
      useFlagStatus(),
    ];
    expect(read(useAll, { initialFlags })).toEqual([
      true,
      "text",
      {},
      1,
      { on: true, absent: undefined },
      "ready",
    ]);
    expect(read(useFlagStatus, {})).toBe("loading");
    expect(read(() => useFeatureFlag("hosts"), { initialFlags })).toSatisfy(Object.isFrozen);
  });

  test("say when there is no provider", () => {
    expect(() => renderToString(createElement(() => useFlagStatus()))).toThrow(/need a <DimmerProvider>/);
  });
});
