import { setImmediate as nextTurn } from "node:timers/promises";
import type { ClientOptions } from "@dimmer/sdk";
import { expect, test, vi } from "vitest";
import { testClient } from "./support/client";
import { flag, onWhen, snapshotOf } from "./support/snapshots";

const LAYERS = ["global", "provider", "ambient", "bound", "own"];
const user = (key: string) => ({ user: { key } });

/** The flag `who` gives the key of the user that it sees. */
const who = flag("who", {
  type: "string",
  variants: ["nobody", ...LAYERS].map((key) => ({ key, value: key })),
  defaultVariantKey: "nobody",
  rules: LAYERS.map((id) => ({
    id,
    priority: 0,
    variantKey: id,
    conditions: [{ attribute: "user.key", operator: "eq", value: id }],
  })),
});
const rules = [{ conditions: [{ attribute: "user.key", operator: "eq", value: "bound" }], level: "DEBUG" }];
const snapshot = snapshotOf(
  [who, onWhen("pro", "user.plan", "pro"), onWhen("mine", "service.key", "checkout")],
  {
    loggers: [{ key: "app", level: "WARN", environmentLevel: null, group: null, rules }],
  },
);
const offline = (options: ClientOptions = {}) => testClient({ snapshot, ...options });

test("the nearest layer wins, in every combination of layers", () => {
  for (let combination = 0; combination < 2 ** LAYERS.length; combination++) {
    const present = LAYERS.filter((_layer, index) => combination & (1 << index));
    const contextOf = (layer: string) => (present.includes(layer) ? user(layer) : undefined);
    const { dimmer } = offline({
      globalContext: contextOf("global"),
      contextProvider: () => contextOf("provider"),
    });
    const view = dimmer.withContext(contextOf("bound") ?? {});
    dimmer.inContext(contextOf("ambient") ?? {}, () => {
      expect(view.flags.getString("who", "", contextOf("own")), present.join()).toBe(
        present.at(-1) ?? "nobody",
      );
      expect(view.resolveContext(contextOf("own"))).toEqual(contextOf(present.at(-1)!) ?? {});
    });
  }
});

test("a nearer entity replaces its kind whole, and leaves the other kinds", () => {
  const { dimmer } = offline({ service: "checkout", globalContext: { user: { key: "u1", plan: "pro" } } });
  expect(dimmer.flags.isEnabled("pro", { account: { key: "acme" } })).toBe(true);
  expect(dimmer.flags.isEnabled("pro", user("u2"))).toBe(false);
  expect(dimmer.withContext(user("u2")).flags.getAll()).toMatchObject({ pro: false, mine: true });
  expect(dimmer.withContext({ user: undefined }).flags.isEnabled("pro")).toBe(true);
});

test("a call with its own context does not ask the provider, and several flags ask it once", () => {
  const contextProvider = vi.fn(() => user("provider"));
  const { dimmer } = offline({ contextProvider });
  expect(dimmer.flags.getString("who", "", { account: { key: "acme" } })).toBe("nobody");
  expect(contextProvider).not.toHaveBeenCalled();
  expect(dimmer.flags.getFeatureFlags(["who", "pro"]).who).toBe("provider");
  expect(contextProvider).toHaveBeenCalledOnce();
});

test("a provider that reads a flag and then throws costs one warning", () => {
  const { dimmer, logged } = offline({
    globalContext: user("global"),
    contextProvider() {
      dimmer.flags.isEnabled("pro");
      throw new Error("no request");
    },
  });
  expect([dimmer.flags.getString("who"), dimmer.flags.getString("who")]).toEqual(["global", "global"]);
  expect(logged.warn).toEqual([expect.stringContaining("no request")]);
});

test("inContext follows asynchronous work, nests, and keeps requests apart", async () => {
  const { dimmer } = offline();
  const shared = dimmer.withContext({ account: { key: "acme" } });
  const request = (key: string) =>
    dimmer.inContext(user(key), async () => {
      await nextTurn();
      return dimmer.inContext({ device: { key: "phone" } }, () => shared.flags.getString("who"));
    });
  expect(await Promise.all([request("ambient"), request("own")])).toEqual(["ambient", "own"]);
  expect(shared.flags.getString("who")).toBe("nobody");
});

test("log levels see the same layers", () => {
  const { dimmer } = offline();
  expect(dimmer.logging.levelFor("app")).toBe("WARN");
  expect(dimmer.inContext(user("bound"), () => dimmer.logging.levelFor("app"))).toBe("DEBUG");
  expect(dimmer.withContext(user("bound")).logging.shouldLog("app.payments", "DEBUG")).toBe(true);
  expect(dimmer.withContext(user("bound")).logging.levelFor("app", user("own"))).toBe("WARN");
});

test.each(
  [
    null,
    "u1",
    7,
    [],
    new Proxy(
      {},
      {
        ownKeys: () => {
          throw new Error("no");
        },
      },
    ),
  ].map((odd, index) => [index, odd]),
)("odd context %i is read as empty", (_index, odd) => {
  expect(offline().dimmer.flags.getString("who", "", odd as any)).toBe("nobody");
});
