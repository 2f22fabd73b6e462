import { describe, expect, test } from "vitest";
import { inSegment, isUser, setUpProtected } from "./support";

const { scope, protect, read, approve, held, applied, edit, createFlag, liveFlag, act, setting, history } =
  setUpProtected();
const create = (path: string, type: string, attributes: object) =>
  scope.server.api.create(path, type, attributes);
const served = async () =>
  (await scope.server.api.get("feature-flags/bootstrap?environment=production")).body.version;

test("a held write answers 202, changes nothing, and applies once approved, in both people's names", async () => {
  await applied(createFlag("basic"));
  const before = await served();
  const { status, headers, body } = await scope.server.api.post("feature-flags/basic/actions/toggle", {
    meta: { environment: "production", comment: "launch day" },
  });
  expect(status).toBe(202);
  expect(await read(headers.get("location")!)).toMatchObject({
    status: "pending",
    author: "test",
    author_type: "key",
    comment: "launch day",
    environments: ["production"],
    resources: ["flag/basic"],
    changes: ["flag/basic: Turned on in production"],
    edits: [{ kind: "flag", key: "basic", after: { environments: { production: { enabled: true } } } }],
  });
  expect(await served()).toBe(before);

  const { receipt } = await approve(body.data.id, "go");
  expect(receipt).toMatchObject({ applied: true, environments: ["production"], changeRequestId: null });
  expect((await setting("basic")).enabled).toBe(true);
  expect((await history("flag/basic"))[0].attributes).toMatchObject({
    action: "flag.toggled",
    actor: "editor@example.com",
    comment: "Requested by test: launch day\nApproved by editor@example.com: go",
  });
  await expect(approve(body.data.id)).rejects.toThrow("already approved by editor@example.com");
});

test("asking twice gives the same request", async () => {
  await createFlag("retried");
  expect(await held(act("retried", "toggle"))).toBe(await held(act("retried", "toggle")));
});

describe("a flag", () => {
  test("needs no approval in another environment, or for its labels", async () => {
    await liveFlag("elsewhere");
    await applied(act("elsewhere", "toggle", "staging"));
    await applied(edit("feature-flags/elsewhere", { name: "Renamed", description: "Why", tags: ["web"] }));
  });

  test("waits for what all environments share, and to be archived or deleted", async () => {
    await liveFlag("shared");
    const variants = [
      { key: "on", value: true },
      { key: "off", value: true },
    ];
    for (const changes of [
      { variants },
      { default_variant_key: "on" },
      { client_visible: true },
      { archived: true },
    ])
      await held(edit("feature-flags/shared", changes));
    expect((await scope.server.api.delete("feature-flags/shared")).status).toBe(202);
  });

  test("waits when new only if it would serve something other than false", async () => {
    await applied(createFlag("dormant", { environments: { staging: { enabled: true } } }));
    await held(createFlag("on-by-default", { default_variant_key: "on" }));
    await held(
      createFlag("timeout", {
        flag_type: "numeric",
        variants: [{ key: "a", value: 0 }],
        default_variant_key: "a",
      }),
    );
  });

  test("is killed at once, and released only with approval, by undo too", async () => {
    await liveFlag("latch");
    await applied(act("latch", "kill"));
    const [kill] = await history("flag/latch");
    await held(scope.server.api.act(`audit-events/${kill.id}`, "revert"));
    const release = await held(act("latch", "release"));
    expect((await setting("latch")).killSwitch).toBe(true);
    await approve(release);
    expect((await setting("latch")).killSwitch).toBe(false);

    const [released] = await history("flag/latch");
    await applied(scope.server.api.act(`audit-events/${released.id}`, "revert"));
    expect((await setting("latch")).killSwitch).toBe(true);
  });

  test("waits for the undo of an approved change", async () => {
    await createFlag("undone");
    const { receipt } = await approve(await held(act("undone", "toggle")));
    await approve(await held(scope.server.api.act(`audit-events/${receipt.auditEventId}`, "revert")));
    expect((await setting("undone")).enabled).toBe(false);
  });
});

describe("a segment or a holdout", () => {
  test("waits only while the environment uses it, however indirectly", async () => {
    await applied(create("segments", "segment", { key: "inner", conditions: isUser("a") }));
    await applied(create("segments", "segment", { key: "outer", conditions: inSegment("inner") }));
    await applied(create("holdouts", "holdout", { key: "control", percentage: 5 }));
    const using = { holdoutId: "control", rules: [{ variantKey: "on", conditions: inSegment("outer") }] };
    await applied(createFlag("in-staging", { environments: { staging: using } }));
    await applied(edit("segments/inner", { conditions: isUser("b") }));
    await applied(edit("holdouts/control", { percentage: 6 }));

    await liveFlag("in-production", using);
    await held(edit("segments/inner", { conditions: isUser("c") }));
    await held(edit("holdouts/control", { percentage: 100 }));
    await applied(edit("segments/inner", { description: "Who it is" }));
  });

  test("waits when only a level rule uses it", async () => {
    await create("segments", "segment", { key: "noisy", conditions: isUser("a") });
    const environments = { production: { rules: [{ conditions: inSegment("noisy"), level: "DEBUG" }] } };
    await approve(await held(scope.server.api.replace("loggers/ruled", "logger", { environments })));
    await held(edit("segments/noisy", { conditions: isUser("b") }));
  });
});

test("levels wait, base levels and groups too, and boosts never do", async () => {
  const { api } = scope.server;
  await applied(api.replace("loggers/app", "logger", { environments: { staging: { level: "DEBUG" } } }));
  await held(edit("loggers/app", { level: "DEBUG" }));
  await applied(create("log_groups", "log_group", { key: "databases" }));
  await approve(await held(edit("loggers/app", { group: "databases" })));
  await held(edit("log_groups/databases", { level: "ERROR" }));

  const boost = await create("boosts", "boost", {
    group: "databases",
    environment: "production",
    level: "TRACE",
  });
  expect(boost.type).toBe("boost");
  await applied(api.act(`boosts/${boost.id}`, "extend"));
  // The deletion takes the boost with it, and still applies once that has ended by itself.
  const removal = await api.delete("log_groups/databases");
  expect((await api.delete(`boosts/${boost.id}`)).status).toBe(204);
  await approve(removal.body.data.id);
  expect(await read("log_groups/databases")).toBeUndefined();
  expect(await read("loggers/app")).toMatchObject({
    group: null,
    environments: { staging: { level: "DEBUG" } },
  });
});

test("an import is held whole, and an approved one keeps a new flag killed", async () => {
  const flag = {
    key: "imported",
    type: "boolean",
    variants: [{ key: "off", value: false }],
    defaultVariantKey: "off",
    environments: { production: { enabled: true, killSwitch: true } },
  };
  const file = { dimmer: 1, segments: [{ key: "harmless", conditions: isUser("a") }], flags: [flag] };
  const { status, body } = await scope.server.api.post("import", file);
  expect(status).toBe(202);
  expect(await read("segments/harmless")).toBeUndefined();

  await approve(body.data.id);
  expect(await read("segments/harmless")).toBeDefined();
  expect(await setting("imported")).toMatchObject({ enabled: true, killSwitch: true });
});

test("lifting the protection is an admin's, at once and in the history", async () => {
  const body = { data: { type: "environment", attributes: { protected: false } } };
  const asEditor = { authorization: `Bearer ${await scope.server.apiKey("editor")}` };
  expect((await scope.server.api.request("PUT", "environments/production", body, asEditor)).status).toBe(403);
  await applied(protect(false));
  const [lifted] = await history("environment/production");
  expect(lifted.attributes.changes).toContain("Changes no longer need approval");
  await applied(createFlag("free", { default_variant_key: "on" }));
  await protect(true);
});
