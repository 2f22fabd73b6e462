/** @jest-environment jsdom */
const { createTestClient } = require("@dimmer/sdk/testing");

test("this is jsdom, without the globals that Node has", () => {
  expect([typeof document, typeof TextEncoder, typeof structuredClone]).toEqual([
    "object",
    "undefined",
    "undefined",
  ]);
});

test("flags can be set and read", async () => {
  const dimmer = createTestClient({ flags: { "new-checkout": false, retry: { waits: [1, 2] } } });
  await dimmer.initialize();
  dimmer.setFlagFor("new-checkout", { user: { plan: "pro" } }, true);
  expect(dimmer.flags.isEnabled("new-checkout")).toBe(false);
  expect(dimmer.inContext({ user: { plan: "pro" } }, () => dimmer.flags.isEnabled("new-checkout"))).toBe(
    true,
  );
  expect(dimmer.flags.getJson("retry", {})).toStrictEqual({ waits: [1, 2] });
  expect(dimmer.getSnapshot().flags).toHaveLength(2);
  await dimmer.close();
});

test("a rollout buckets ids that are not ASCII", () => {
  const dimmer = createTestClient({ flags: { half: false } });
  dimmer.setFlagFor("half", { user: { plan: "pro" } }, true);
  const snapshot = dimmer.getSnapshot();
  snapshot.flags[0].rules[0].rolloutPercentage = 50;
  dimmer.setSnapshot(snapshot);
  const users = Array.from({ length: 200 }, (_, index) => ({ key: `ü${index}`, plan: "pro" }));
  const inside = users.filter((user) => dimmer.flags.isEnabled("half", { user })).length;
  expect(Math.abs(inside - 100)).toBeLessThan(30);
});

test("levels can be set and followed", async () => {
  const dimmer = createTestClient({ levels: { app: "WARN" } });
  const lines = [];
  const log = dimmer.logging.getLogger("app", { write: (line) => lines.push(JSON.parse(line).message) });
  await dimmer.logging.start();
  log.info("hidden");
  dimmer.setLevel("app", "DEBUG");
  log.debug("shown");
  expect(lines).toEqual(["shown"]);
  await dimmer.close();
});
