import { rm } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { saveFlagDraft } from "@/lib/features/flags/draft";
import { redraft } from "@/lib/features/flags/model/drafts/flag-draft";
import { flagEnvironment } from "@/lib/features/flags/model/flag-environment";
import { scheduling } from "@/lib/features/schedules/tests/support";
import { startSdk } from "@/test/faults/support";
import type { ApiClient } from "@/test/support/api-client";
import { temporaryDirectory } from "@/test/support/data-directory";
import { DIMMER, startProcess, startServerProcess, type ServerProcess } from "@/test/support/process";
import { RELEASED_DIMMER } from "@/test/support/released";
import { startTestServer, type TestServer } from "@/test/support/server";
import { IDS, imported } from "./support";
import { answerOf, feature, rollout, SPLIT, unleashClient } from "./unleash-peer";

let server: TestServer;
let folder: string;
beforeAll(async () => {
  [server, folder] = await Promise.all([startTestServer(), temporaryDirectory()]);
});
afterAll(async () => {
  await server.close();
  await rm(folder, { recursive: true, force: true });
});

const fileOf = (name: string, percent: number) => ({
  features: [feature(name, [rollout(percent, {}, { variants: SPLIT })])],
});
const flagdFile = (key: string, weight = 30) => ({
  flags: {
    [key]: {
      state: "ENABLED",
      variants: { on: true, off: false },
      defaultVariant: "off",
      targeting: {
        fractional: [
          ["on", weight],
          ["off", 100 - weight - 10],
          ["on", 10],
        ],
      },
    },
  },
});

async function importInto(environment: string, file: object, api: ApiClient = server.api) {
  const { status, body } = await api.post(`import?environment=${environment}`, file);
  expect(status, JSON.stringify(body)).toBe(200);
  return body.meta;
}
function served(key: string, environment = "staging") {
  const { engine } = server.scope.snapshots.get(environment)!;
  return IDS.map((userId) => answerOf(engine.evaluate(key, { userId }).value));
}
function inUnleash(percent: number) {
  const client = unleashClient(fileOf("f", percent));
  return IDS.map((userId) => client.answer("f", { userId }));
}
async function putRule(key: string, change: (rule: any) => object) {
  const { attributes } = (await server.api.get(`feature-flags/${key}`)).body.data;
  attributes.environments.staging.rules = attributes.environments.staging.rules.map(change);
  return server.api.put(`feature-flags/${key}`, { data: { type: "feature_flag", attributes } });
}

describe("an imported rollout keeps Unleash's people", () => {
  test("through GET and PUT, also from a program that drops the field, and through undo", async () => {
    await importInto("staging", fileOf("put", 25));
    expect(served("put")).toEqual(inUnleash(25));
    await putRule("put", (rule) => ({ ...rule, rolloutPercentage: 40 }));
    expect(served("put")).toEqual(inUnleash(40));
    await putRule("put", ({ bucketing, id, ...rule }) => ({ ...rule, rolloutPercentage: 60 }));
    expect(served("put")).toEqual(inUnleash(60));

    await putRule("put", (rule) => ({ ...rule, bucketing: null, stickyBy: "userId" }));
    const own = served("put");
    expect(own).not.toEqual(inUnleash(60));
    const undoLast = async () => {
      const [event] = (await server.api.get("audit-events?page[size]=1")).body.data;
      await server.api.act(`audit-events/${event.id}`, "revert");
    };
    await undoLast();
    expect(served("put")).toEqual(inUnleash(60));
    await undoLast();
    expect(served("put")).toEqual(own);
  });

  test("and a bucketing that does not exist is refused", async () => {
    await importInto("staging", fileOf("refused", 25));
    for (const bucketing of [{ kind: "flipt" }, { kind: "unleash", groupId: "f" }])
      expect((await putRule("refused", (rule) => ({ ...rule, bucketing }))).status).toBe(400);
    expect(served("refused")).toEqual(inUnleash(25));
  });

  test("through each step of a schedule", async () => {
    const { ramp, step } = scheduling(() => server);
    await importInto("staging", fileOf("ramp", 0));
    const id = await ramp("ramp", [5, 50, 100], { rule_id: "strategy-1" });
    for (const percent of [5, 50, 100]) {
      await step(id);
      expect(served("ramp")).toEqual(inUnleash(percent));
    }
  });

  test("through a copy to another environment", async () => {
    await importInto("staging", fileOf("copied", 25));
    const flag = server.scope.config.current().flag.get("copied")!;
    const environments = { ...flag.environments, development: flagEnvironment(flag, "staging") };
    const draft = JSON.parse(JSON.stringify(redraft(flag, [], { ...flag, environments })));
    await saveFlagDraft(server.as("editor"), { id: "copied", draft });
    expect(served("copied", "development")).toEqual(inUnleash(25));
  });

  test("through an export and its import", async () => {
    await importInto("staging", fileOf("exported", 25));
    const engine = imported((await server.api.get("export?format=yaml")).body).engine("staging");
    expect(IDS.map((userId) => answerOf(engine.evaluate("exported", { userId }).value))).toEqual(
      inUnleash(25),
    );
  });

  test("and the impact of raising it is those whom Unleash would add", async () => {
    await importInto("staging", fileOf("impact", 25));
    const { environments } = (await server.api.get("feature-flags/impact")).body.data.attributes;
    environments.staging.rules[0].rolloutPercentage = 50;
    const { body } = await server.api.post("feature-flags/impact/actions/preview", {
      meta: {
        environment: "staging",
        attributes: { environments },
        contexts: IDS.map((userId) => ({ userId })),
      },
    });
    const [before, after] = [inUnleash(25), inUnleash(50)];
    expect(body.meta.changed).toBe(before.filter((answer, index) => answer !== after[index]).length);
  });
});

describe("the released SDK", () => {
  const contexts = IDS.slice(0, 40).map((id) => ({ userId: id, targetingKey: id }));
  const results = (client: any, key: string) =>
    contexts.map((context) => {
      const { reason, variantKey } = client.flags.evaluate(key, context);
      return `${reason} ${variantKey}`;
    });
  const expectSafe = async (client: any, ...keys: string[]) => {
    for (const key of keys)
      await expect.poll(() => [...new Set(results(client, key))]).toEqual(["unsupported off"]);
  };

  test("serves the safe value by stream, poll, cache file and pulled file, and the preview warns of it", async () => {
    const [url, sdkKey] = [server.url, await server.sdkKey()];
    const warnings = async (file: object, environment = "production") =>
      (await server.api.post(`import/preview?environment=${environment}`, file)).body.meta.notes.filter(
        (note: any) => note.warning,
      );
    const cacheFile = join(folder, "cache.json");
    const current = await startSdk("current", { url, sdkKey, cacheFile });
    await expect.poll(async () => (await server.api.get("instances")).body.data.length).toBe(1);
    expect(await warnings(fileOf("old", 25))).toEqual([]);

    const streaming = await startSdk("released", { url, sdkKey });
    const polling = await startSdk("released", { url, sdkKey, stream: false, pollIntervalMs: 1000 });
    await expect
      .poll(async () => (await warnings(fileOf("old", 25)))[0]?.message)
      .toMatch(/2 instances of released.*"unsupported".* of old\./);
    expect(await warnings(flagdFile("old-flagd"))).toHaveLength(1);
    expect(await warnings(fileOf("old", 25), "staging")).toEqual([]);
    expect(await warnings({ features: [feature("full", [rollout(100)])] })).toEqual([]);

    await importInto("production", {
      features: [feature("full", [rollout(100, { stickiness: "userId" })]), feature("none", [rollout(0)])],
    });
    await importInto("production", flagdFile("old-flagd"));
    await importInto("production", fileOf("old", 25));
    for (const client of [streaming, polling]) {
      await expectSafe(client, "old", "old-flagd");
      expect([results(client, "full")[0], results(client, "none")[0]]).toEqual([
        "matched_rule on",
        "default off",
      ]);
    }
    const answers = (client: any) =>
      contexts.map((context) => answerOf(client.flags.evaluate("old", context).value));
    await expect.poll(() => answers(current)).toEqual(inUnleash(25).slice(0, 40));
    await current.close();

    const datadir = join(folder, "pulled");
    const pull = startProcess([DIMMER, "pull", datadir], { DIMMER_URL: url, DIMMER_SDK_KEY: sdkKey });
    expect(await pull.exited, pull.printed.stderr).toBe(0);
    await server.stop();
    try {
      for (const source of [
        { url, sdkKey, cacheFile },
        { datadir, environment: "production" },
      ]) {
        await expectSafe(await startSdk("released", source), "old", "old-flagd");
        expect(answers(await startSdk("current", source))).toEqual(inUnleash(25).slice(0, 40));
      }
    } finally {
      await server.start();
    }
  });
});

describe("the released server", () => {
  let released: ServerProcess;
  let api: ApiClient;
  beforeAll(async () => {
    released = await startServerProcess({}, ["--api-only"], RELEASED_DIMMER);
    api = released.api;
  });
  afterAll(() => released.close());

  test("refuses an export that it would bucket differently", async () => {
    await importInto("staging", fileOf("newer", 25));
    const { status, body } = await api.post("import", (await server.api.get("export")).body);
    expect(status).toBe(400);
    expect(body.errors[0].detail).toMatch(/There is no field "(bucketing|lookup)"/);
  });

  test("imported rules whose people stay when the same files are imported again", async () => {
    const features = (percent: number) => [
      feature("a", [rollout(percent, { groupId: "a" })]),
      feature("b", [
        rollout(
          percent,
          { groupId: "b" },
          {
            variants: SPLIT,
            constraints: [{ contextName: "seats", operator: "NUM_EQ", value: "1", inverted: true }],
          },
        ),
      ]),
      feature("c", [], { variants: [{ name: "red", weight: 0 }, ...SPLIT, { name: "blue", weight: 100 }] }),
    ];
    // These two share a group, so that release left them off.
    const sharing = [feature("x", [rollout(25)]), feature("y", [rollout(25)])];
    const contexts = [
      {},
      ...IDS.flatMap((id, seats) => [
        { userId: id, seats: seats % 3 },
        { sessionId: id },
        { targetingKey: id },
      ]),
    ];
    const answers = ({ engine }: ReturnType<typeof imported>) => {
      const development = engine();
      return ["a", "b", "c", "d", "x"].map((key) =>
        contexts.map((context) => development.evaluate(key, context).value),
      );
    };
    async function byRelease(percent: number) {
      await importInto("development", { features: [...features(percent), ...sharing] }, api);
      await importInto("development", flagdFile("d", percent), api);
      return imported((await api.get("export")).body);
    }

    const stored = await byRelease(25);
    for (const percent of [25, 60]) {
      const unleash = imported({ features: [...features(percent), ...sharing] }, {}, stored.configuration);
      const again = imported(flagdFile("d", percent), {}, unleash.configuration);
      expect(answers(again)).toEqual(answers(await byRelease(percent)));
      expect(unleash.losses("x").join()).toContain("turning the flag on would reach other people");
      expect(unleash.notes).toContainEqual(
        expect.objectContaining({
          flag: "a",
          message: expect.stringContaining("own buckets and keeps them"),
        }),
      );
    }
  });
});
