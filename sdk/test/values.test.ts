import type { ClientOptions } from "@dimmer/sdk";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { testClient } from "./support/client";
import { constant, flag, onWhen, snapshotOf } from "./support/snapshots";

const FLAGS = [
  onWhen("pro", "user.plan", "pro"),
  constant("theme", "string", "dark"),
  constant("limit", "numeric", 42),
  constant("ratio", "numeric", 0.5),
  constant("hosts", "string_list", ["a", "b"]),
  constant("timeout", "duration", "PT1M30S"),
  constant("retry", "json", { attempts: 3, on: [502] }),
];
const PRO = { user: { key: "u1", plan: "pro" } };

function offline(options: ClientOptions = {}, flags = FLAGS) {
  const client = testClient({ snapshot: snapshotOf(flags), ...options });
  return { ...client, flags: client.dimmer.flags };
}

describe("typed reads", () => {
  test("each getter and each handle gives its type", () => {
    const { flags, logged } = offline();
    const expected = [true, "dark", 42, 0.5, ["a", "b"], 90_000, { attempts: 3, on: [502] }];
    expect([
      flags.getBoolean("pro", false, PRO),
      flags.getString("theme"),
      flags.getInt("limit"),
      flags.getFloat("ratio"),
      flags.getStringList("hosts"),
      flags.getDuration("timeout"),
      flags.getJson("retry"),
    ]).toEqual(expected);
    const handles = [
      flags.booleanFlag("pro", false),
      flags.stringFlag("theme", ""),
      flags.intFlag("limit", 0),
      flags.numberFlag("ratio", 0),
      flags.stringListFlag("hosts", []),
      flags.durationFlag("timeout", 0),
      flags.jsonFlag("retry", {}),
    ];
    expect(handles.map((handle) => handle.get(PRO))).toEqual(expected);
    expect(logged.warn).toEqual([]);
  });

  test.each([
    ["getBoolean", "theme", true],
    ["getString", "limit", "x"],
    ["getInt", "ratio", 7],
    ["getFloat", "theme", 1.5],
    ["getStringList", "retry", ["x"]],
    ["getDuration", "theme", 5],
    ["getDuration", "limit", 5],
  ])("%s of %s gives the default and one warning", (getter, key, fallback) => {
    const { flags, logged } = offline();
    for (let read = 0; read < 3; read++) expect((flags as any)[getter](key, fallback)).toEqual(fallback);
    expect(logged.warn).toEqual([expect.stringContaining(`"${key}" is not`)]);
  });

  test("a Standard Schema checks and transforms JSON", () => {
    const { flags, logged } = offline();
    const fits = z.object({ attempts: z.number(), pause: z.number().default(10) });
    expect(flags.jsonFlag("retry", { attempts: 1, pause: 0 }, fits).get()).toEqual({
      attempts: 3,
      pause: 10,
    });
    const fails = z.object({ attempts: z.string() });
    expect(flags.getJson("retry", { attempts: "one" }, {}, fails)).toEqual({ attempts: "one" });
    expect(logged.warn).toEqual([expect.stringMatching(/schema.*attempts: /)]);
  });

  test("an asynchronous schema is a mismatch, even if it rejects", () => {
    const { flags, logged } = offline();
    const validate = () => Promise.reject(new Error("late"));
    expect(
      flags.getJson("retry", "default", {}, { "~standard": { version: 1, vendor: "test", validate } }),
    ).toBe("default");
    expect(logged.warn[0]).toContain("asynchronous");
  });

  test("a caller cannot corrupt a value, a default or the snapshot for the next", () => {
    const snapshot = snapshotOf(structuredClone(FLAGS));
    const { dimmer } = testClient({ snapshot });
    expect(() => dimmer.flags.getJson<any>("retry").on.push(1)).toThrow(TypeError);
    const absent = dimmer.flags.jsonFlag("absent", { list: [1] });
    expect(() => absent.get().list.push(2)).toThrow(TypeError);
    snapshot.flags.forEach((given) => (given.variants[0]!.value = "edited"));
    dimmer.getSnapshot()!.flags.forEach((copy) => (copy.variants[0]!.value = "edited"));
    expect(JSON.stringify(dimmer.getSnapshot())).not.toContain("edited");
  });

  test("details say why, and whether the default stood in", () => {
    const { flags } = offline();
    expect(flags.evaluate("pro", PRO)).toEqual({
      variantKey: "on",
      value: true,
      reason: "matched_rule",
      ruleId: "r",
    });
    expect(flags.evaluate("absent", PRO, 5)).toEqual({
      variantKey: null,
      value: 5,
      reason: "missing",
      ruleId: null,
    });
    expect(flags.durationFlag("timeout", 0).evaluate()).toMatchObject({ value: 90_000, variantKey: "only" });
    expect(flags.booleanFlag("theme", true).evaluate()).toMatchObject({ value: true, mismatch: true });
  });

  test("isEnabled is truthiness", () => {
    const falsy = [false, 0, "", null, [], {}];
    const { flags } = offline(
      {},
      [...falsy, "no", [0]].map((value, index) => constant(`f${index}`, "json", value)),
    );
    expect(Object.keys(flags.getAll()).filter((key) => flags.isEnabled(key))).toEqual(["f6", "f7"]);
  });

  test("several flags, or all, are read for one context", () => {
    const { flags, dimmer } = offline({ onNoDefault: "ignore" });
    expect(flags.getFeatureFlag("pro", PRO)).toBe(true);
    expect(flags.getFeatureFlags(["pro", "absent"], PRO)).toStrictEqual({ pro: true, absent: undefined });
    expect(flags.getAll(PRO)).toMatchObject({ pro: true, timeout: "PT1M30S" });
    expect(flags.evaluateAll().pro).toMatchObject({ value: false, reason: "default" });
    expect(dimmer.stats()).toEqual({ evaluations: 3 + 2 * FLAGS.length, cacheHits: 0, cacheMisses: 0 });
  });
});

describe("a missing flag", () => {
  test("gives the default in silence, and a handle does not create it", () => {
    const { flags, logged } = offline({ onNoDefault: "error" });
    expect(flags.booleanFlag("absent", true).get()).toBe(true);
    expect(flags.getInt("constructor", 0)).toBe(0);
    expect(flags.isEnabled("__proto__")).toBe(false);
    expect(flags.getAll()).not.toHaveProperty("absent");
    expect(logged.warn).toEqual([]);
  });

  test("read without a default follows onNoDefault", () => {
    const warns = offline();
    expect([warns.flags.getString("absent"), warns.flags.getFeatureFlag("absent")]).toEqual([
      undefined,
      undefined,
    ]);
    expect(warns.logged.warn).toEqual([expect.stringContaining('no flag "absent"')]);
    const ignores = offline({ onNoDefault: "ignore" });
    expect([ignores.flags.getString("absent"), ignores.logged.warn]).toEqual([undefined, []]);
    expect(() => offline({ onNoDefault: "error" }).flags.getString("absent")).toThrow(
      expect.objectContaining({ code: "missing_flag" }),
    );
  });
});

test("one bad flag never breaks the others", () => {
  const bad = [{ key: "bare" }, flag("no-rules", { rules: 5 }), onWhen("lost", "", "nowhere", "in_cohort")];
  const { flags } = offline({}, [...bad, ...FLAGS]);
  expect(flags.isEnabled("pro", PRO)).toBe(true);
  expect(flags.getJson("bare", { mine: 1 })).toEqual({ mine: 1 });
  expect(flags.isEnabled("lost", PRO)).toBe(false);
});

test("onExposure hears of each flag read by its key, and can do no harm", () => {
  const exposures: unknown[] = [];
  const { flags, logged } = offline({
    service: "checkout",
    onExposure(exposure) {
      exposures.push(exposure);
      flags.isEnabled("theme");
      throw new Error("analytics is down");
    },
  });
  expect([flags.isEnabled("pro", PRO), flags.isEnabled("absent"), flags.getAll().limit]).toEqual([
    true,
    false,
    42,
  ]);
  const context = { ...PRO, service: { key: "checkout" } };
  expect(exposures).toEqual([
    { flagKey: "pro", variantKey: "on", value: true, reason: "matched_rule", ruleId: "r", context },
  ]);
  expect(logged.warn).toEqual([expect.stringContaining("analytics is down")]);
});
