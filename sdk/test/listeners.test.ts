import { expect, test, vi } from "vitest";
import { testClient } from "./support/client";
import { flag, onWhen, snapshotOf } from "./support/snapshots";

const segment = (value: string) => ({
  key: "staff",
  logic: null,
  conditions: [{ attribute: "user.key", operator: "eq", value }],
});
const FLAGS = [
  onWhen("by-segment", "", "staff", "in_cohort"),
  flag("dependent", { dependsOn: "by-segment" }),
  flag("held", { holdoutId: "control" }),
  flag("plain"),
];
const PARTS = { segments: [segment("u1")], holdouts: [{ key: "control", percentage: 5, stickyBy: null }] };
const base = () => testClient({ snapshot: snapshotOf(FLAGS, PARTS) });

test.each([
  ["nothing", {}, []],
  ["a segment", { segments: [segment("u2")] }, ["by-segment", "dependent"]],
  ["a holdout", { holdouts: [{ key: "control", percentage: 9, stickyBy: null }] }, ["held"]],
  ["a dependency", { flags: [flag("by-segment"), ...FLAGS.slice(1)] }, ["by-segment", "dependent"]],
  ["a new and a deleted flag", { flags: [...FLAGS.slice(0, 3), flag("new")] }, ["new", "plain"]],
  [
    "a log level",
    { loggers: [{ key: "app", level: "WARN", environmentLevel: null, group: null, rules: [] }] },
    [],
  ],
])("a change to %s notifies the flags that it affects", (_what, change, keys) => {
  const { dimmer, changes } = base();
  dimmer.setSnapshot(snapshotOf(FLAGS, { ...PARTS, ...change }));
  expect(changes.map(({ key }) => key).sort()).toEqual(keys);
});

test("a flag's listener sees the new value, and only its own flag, until it unsubscribes", () => {
  const { dimmer } = base();
  const plain = dimmer.flags.booleanFlag("plain", false);
  const heard: unknown[] = [plain.get()];
  const unsubscribe = plain.onChange((change) => heard.push({ ...change, value: plain.get() }));
  dimmer.setSnapshot(snapshotOf([flag("plain", { environmentDefaultVariantKey: "on" })]));
  unsubscribe();
  dimmer.setSnapshot(snapshotOf([]));
  expect(heard).toEqual([false, { key: "plain", source: "manual", value: true }]);
  expect(plain.get()).toBe(false);
});

test("a listener that throws or rejects is logged, and the others still run", async () => {
  const { dimmer, logged } = base();
  const last = vi.fn();
  dimmer.flags.onChange("plain", () => {
    throw new Error("at once");
  });
  dimmer.flags.onChange("plain", () => Promise.reject(new Error("later")));
  dimmer.flags.onChange("plain", last);
  dimmer.setSnapshot(snapshotOf([]));
  expect(last).toHaveBeenCalledOnce();
  await expect.poll(() => logged.error.join()).toMatch(/at once.*later/);
});

test("onUpdate comes once for a snapshot, and a malformed one changes nothing", () => {
  const { dimmer } = base();
  const listener = vi.fn();
  dimmer.onUpdate(listener);
  dimmer.setSnapshot(snapshotOf([...FLAGS, flag("a"), flag("b")], { ...PARTS, version: "v2" }));
  expect(() => dimmer.setSnapshot(snapshotOf([null]))).toThrow('"flags" is not a list');
  expect(listener.mock.calls).toEqual([[{ flagKeys: ["a", "b"], source: "manual", version: "v2" }]]);
  expect(dimmer.version).toBe("v2");
});
