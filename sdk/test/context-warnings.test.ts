import { expect, test } from "vitest";
import { testClient } from "./support/client";
import { flag, onWhen, snapshotOf } from "./support/snapshots";

const rollout = (key: string, fields: object = {}) =>
  flag(key, {
    rules: [{ id: "r", priority: 0, variantKey: "on", conditions: [], rolloutPercentage: 50, ...fields }],
  });

test("a doubt is said once for all flags, names the first, and quotes no value", () => {
  const snapshot = snapshotOf([
    rollout("all", { rolloutPercentage: 100 }),
    rollout("a"),
    rollout("b"),
    rollout("c", { stickyBy: "account.key" }),
  ]);
  const { dimmer, logged } = testClient({ snapshot });
  for (const id of ["secret-1", "secret-2"])
    for (const key of ["all", "a", "b", "c"]) dimmer.flags.isEnabled(key, { user: { id } });
  expect(logged.warn).toEqual([
    expect.stringMatching(/no id in .*user\.key.*First seen in the flag "a"/),
    expect.stringMatching(/no id in account\.key.*First seen in the flag "c"/),
  ]);
  expect(logged.warn.join()).not.toContain("secret");
});

test("warnings about contexts end, and leave room for others", () => {
  const { dimmer, logged } = testClient({
    snapshot: snapshotOf(Array.from({ length: 1_100 }, (_, i) => rollout(`f${i}`, { stickyBy: `id${i}` }))),
  });
  dimmer.flags.getAll({});
  expect(logged.warn).toHaveLength(100);
  dimmer.flags.getString("absent");
  expect(logged.warn.at(-1)).toContain('no flag "absent"');
});

test("a read before initialize() is said once, whatever the method", () => {
  const { dimmer, logged } = testClient({ url: "http://127.0.0.1:1", sdkKey: "sk_live_unused" });
  expect(dimmer.flags.isEnabled("a")).toBe(false);
  expect(logged.warn).toEqual([expect.stringContaining("await initialize() first")]);
  dimmer.flags.getString("b");
  dimmer.flags.getAll();
  expect(logged.warn).toHaveLength(1);
});

test("an id passed in place of a context is said", () => {
  const { dimmer, logged } = testClient({ snapshot: snapshotOf([onWhen("a", "user.key", "u1")]) });
  dimmer.flags.isEnabled("a", "u1" as never);
  expect(logged.warn).toEqual([expect.stringContaining("not an object")]);
});

test("a level rule's doubt is said, also to a logger that asks for its level", () => {
  const rules = [
    { conditions: [{ attribute: "since", operator: "after", value: "2020-01-01" }], level: "DEBUG" },
  ];
  const loggers = [{ key: "app", level: "WARN", environmentLevel: null, group: null, rules }];
  const said: string[] = [];
  const warn = (line: string) => dimmer.logging.shouldLog("app", "WARN") && said.push(line);
  const { dimmer } = testClient({
    snapshot: snapshotOf([], { loggers }),
    globalContext: { since: 1_704_103_200 },
    logger: { warn, error: warn },
  });
  expect(dimmer.logging.levelFor("app")).toBe("WARN");
  expect(said).toEqual([expect.stringContaining("since looks like seconds")]);
});

test("a value that cannot be read skips a rule that grants, but never one that holds back", () => {
  const old = { attribute: "version", operator: "semver_lt", value: "2.0.0" };
  const everyone = { id: "b", priority: 0, variantKey: "on", conditions: [] };
  const first = (key: string, variantKey: string, ...conditions: object[]) =>
    flag(key, { rules: [{ id: "a", priority: 1, variantKey, conditions }, everyone] });
  const snapshot = snapshotOf([
    first("grants", "on", old),
    first("holds", "off", old),
    first("others", "off", old, { attribute: "os", operator: "eq", value: "ios" }),
  ]);
  expect(testClient({ snapshot }).dimmer.flags.evaluateAll({ version: "1.x", os: "android" })).toMatchObject({
    grants: { value: true, ruleId: "b" },
    holds: { value: false, reason: "unsupported" },
    others: { value: true, ruleId: "b" },
  });
});
