import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { engineOf, flag as served, rule, users } from "@/test/engine/builders";
import { startTestServer, type TestServer } from "@/test/support/server";
import { listChoices } from "../choices";
import { getFlagDetail } from "../detail";
import { saveFlagDraft } from "../draft";
import { archiveFlag, duplicateFlag, restoreFlag } from "../lifecycle";
import { listFlagLabels, listFlags } from "../list";
import { splitEvenly } from "../model/describe/weights";
import { redraft } from "../model/drafts/flag-draft";
import type { Flag } from "../model/flag";
import { flagEnvironment } from "../model/flag-environment";
import { createFlag } from "../save";
import { killFlag, releaseFlag } from "../switches";

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));
afterAll(() => server.close());

const editor = () => server.as("editor");
const create = async (key: string, fields: object = {}) =>
  (await createFlag(editor(), { key, type: "boolean", ...fields })).value;
const detail = (id: string) => getFlagDetail(server.as("viewer"), { id });
const stored = async (id: string) => (await detail(id)).flag;
const ramp = (rolloutPercentage: number) => ({ rules: [rule({ rolloutPercentage })] });

/** Saves a change made to `seen`, which may be out of date by now. */
function save(seen: Flag, fields: Partial<Flag>) {
  return saveFlagDraft(editor(), { id: seen.key, draft: redraft(seen, [], { ...seen, ...fields }) });
}
function saveIn(seen: Flag, environment: string, changes: object) {
  const setting = { ...flagEnvironment(seen, environment), ...changes };
  return save(seen, { environments: { ...seen.environments, [environment]: setting } });
}

describe("saving a draft", () => {
  test("edits to different parts do not conflict", async () => {
    const seen = await create("parts");
    await Promise.all([
      saveIn(seen, "staging", ramp(1)),
      saveIn(seen, "production", ramp(2)),
      save(seen, { owner: "web" }),
    ]);
    expect(await stored("parts")).toMatchObject({
      owner: "web",
      environments: { staging: ramp(1), production: ramp(2) },
    });
  });

  test("of two edits to one environment, the second is refused", async () => {
    const seen = await create("race");
    await saveIn(seen, "production", ramp(1));
    await expect(saveIn(seen, "production", ramp(2))).rejects.toMatchObject({
      code: "conflict",
      message: expect.stringContaining("production"),
    });
    expect((await stored("race")).environments.production).toMatchObject(ramp(1));
  });

  test("a save that is sent again changes nothing", async () => {
    const seen = await create("again");
    await saveIn(seen, "production", ramp(1));
    expect((await saveIn(seen, "production", ramp(1))).receipt.applied).toBe(false);
  });

  test("a kill neither conflicts with a draft nor is lifted by it", async () => {
    const seen = await create("latched");
    await killFlag(editor(), { id: "latched", environment: "production" });
    await saveIn(seen, "production", { enabled: true });
    expect((await stored("latched")).environments.production).toMatchObject({
      enabled: true,
      killSwitch: true,
    });
  });

  test("a variant that someone began to use meanwhile is not removed", async () => {
    const seen = await create("needed");
    await saveIn(seen, "staging", ramp(1));
    await expect(save(seen, { variants: seen.variants.slice(1) })).rejects.toThrow(
      /"on" cannot be removed: rule 1 in staging/,
    );
  });

  test.each([
    [{ operator: "in_cohort", value: "nowhere" }, /no segment/],
    [{ attribute: "version", operator: "semver_gte", value: "one" }, /version/],
    [{ attribute: "id", operator: "not_in" }, /list/],
  ])("%j is refused at its field", async (condition, message) => {
    const seen = await create(`bad-${condition.operator}`);
    const path = ["environments", "staging", "rules", 0, "conditions", 0, "value"];
    await expect(
      saveIn(seen, "staging", { rules: [{ ...rule(), conditions: [condition] }] }),
    ).rejects.toMatchObject({
      code: "invalid",
      issues: [{ path, message: expect.stringMatching(message) }],
    });
  });

  test.each([
    { field: "key", before: "odd", after: "other" },
    {
      field: "variants",
      before: [
        { key: "on", value: true },
        { key: "off", value: false },
      ],
      after: 7,
    },
    { environment: "staging", before: null, after: null },
    { environment: "nowhere", before: flagEnvironment({ environments: {} }, ""), after: { enabled: true } },
    { environment: "staging", before: flagEnvironment({ environments: {} }, ""), after: { rules: "many" } },
  ])("a malformed edit is invalid input: %j", async (edit) => {
    if (!server.scope.config.current().flag.has("odd")) await create("odd");
    await expect(saveFlagDraft(editor(), { id: "odd", draft: [edit as any] })).rejects.toMatchObject({
      code: "invalid",
    });
  });

  test.each([3, 6, 280])(
    "an even split over %i variants is saved, and serves each its share",
    async (count) => {
      const variants = Array.from({ length: count }, (_, i) => ({ key: `v${i}`, value: `v${i}` }));
      const seen = await create(`even-${count}`, { type: "multivariate", variants, defaultVariantKey: "v0" });
      await saveIn(seen, "production", {
        rules: [rule({ variantWeights: splitEvenly(variants.map(({ key }) => key)) })],
      });

      const { rules } = flagEnvironment(await stored(seen.key), "production");
      expect(new Set(rules[0]!.variantWeights!.map(({ weight }) => weight)).size).toBe(1);
      const engine = engineOf({
        flags: [served(seen.key, { type: "multivariate", variants, defaultVariantKey: "v0", rules })],
      });
      const results = users(10_000).map((context) => engine.evaluate(seen.key, context));
      expect(results.every(({ reason }) => reason === "matched_rule")).toBe(true);
      expect(new Set(results.map(({ variantKey }) => variantKey)).size).toBe(count);
    },
  );
});

describe("a flag's life", () => {
  test("a copy has the rules, and is neither on nor killed", async () => {
    await create("source", { environments: { production: { enabled: true, ...ramp(5) } } });
    await killFlag(editor(), { id: "source", environment: "production" });
    await duplicateFlag(editor(), { id: "source", key: "copy" });
    expect((await stored("copy")).environments.production).toMatchObject({
      enabled: false,
      killSwitch: false,
      ...ramp(5),
    });
    await expect(duplicateFlag(editor(), { id: "source", key: "copy" })).rejects.toMatchObject({
      code: "conflict",
    });
  });

  test("an archived flag is not offered, and comes back as it was", async () => {
    const before = await create("old", { environments: { production: { enabled: true } } });
    const offered = async () =>
      (await listChoices(editor(), { kind: "flag" })).some(({ key }) => key === "old");
    await archiveFlag(editor(), { id: "old" });
    expect(await offered()).toBe(false);
    await restoreFlag(editor(), { id: "old" });
    expect(await offered()).toBe(true);
    expect(await stored("old")).toEqual(before);
  });

  test("each kill shows its own latest reason", async () => {
    await create("killed");
    const kill = (environment: string, comment: string) =>
      killFlag(editor(), { id: "killed", environment }, { comment });
    await kill("production", "first");
    await releaseFlag(editor(), { id: "killed", environment: "production" });
    await kill("production", "second");
    await kill("staging", "third");
    expect((await detail("killed")).kills).toMatchObject([
      { environment: "production", event: { by: "editor@example.com", reason: "second" } },
      { environment: "staging", event: { reason: "third" } },
    ]);
  });

  test("the page knows who tests a variant", async () => {
    await create("tested");
    const conditions = [{ attribute: "tested", operator: "flag_variant", value: ["on"] }];
    await server.api.create("segments", "segment", { key: "testers", conditions });
    expect((await detail("tested")).variantUsages).toEqual([
      { variantKey: "on", usages: [{ kind: "segment", key: "testers", environment: null }] },
    ]);
  });

  test("a viewer changes nothing", async () => {
    for (const verb of [saveFlagDraft, archiveFlag, restoreFlag, duplicateFlag])
      await expect(verb(server.as("viewer"), { id: "old", key: "x", draft: [] })).rejects.toMatchObject({
        code: "forbidden",
      });
  });
});

describe("the list", () => {
  beforeAll(async () => {
    const tags = ["listed"];
    await create("l-full", {
      tags,
      name: "Apple pay",
      owner: "pay",
      environments: { production: { enabled: true, defaultVariantKey: "on" } },
    });
    await create("l-ramp", {
      tags,
      name: "Banner",
      description: "Above l-text",
      environments: { production: { enabled: true, ...ramp(25) } },
    });
    await create("l-text", {
      tags,
      type: "string",
      variants: [{ key: "a", value: "" }],
      defaultVariantKey: "a",
    });
    await create("l-gone", { tags, archived: true });
    await killFlag(editor(), { id: "l-text", environment: "staging" });
  });

  test.each([
    [{}, ["l-full", "l-ramp", "l-text"]],
    [{ q: " PAY apple " }, ["l-full"]],
    [{ q: "l-text" }, ["l-text", "l-ramp"]],
    [{ owner: "pay" }, ["l-full"]],
    [{ type: "string" }, ["l-text"]],
    [{ state: "on" }, ["l-full", "l-ramp"]],
    [{ state: "on", environment: "staging" }, []],
    [{ state: "off" }, ["l-text"]],
    [{ state: "partial" }, ["l-ramp"]],
    [{ state: "killed" }, ["l-text"]],
    [{ state: "archived" }, ["l-gone"]],
    [{ state: "on", page: 99 }, ["l-full", "l-ramp"]],
  ])("%j", async (filters, keys) => {
    const { items } = await listFlags(server.as("viewer"), {
      environment: "production",
      tag: "listed",
      ...filters,
    });
    expect(items.map(({ key }) => key)).toEqual(keys);
  });

  test("offers each tag once", async () => {
    expect((await listFlagLabels(editor(), {})).tags).toEqual(["listed"]);
  });
});
