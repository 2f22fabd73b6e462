import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { createManagementClient } from "@dimmer/sdk/management";
import { expect, test } from "vitest";
import { contextFromRows, readJsonContext } from "@/components/conditions/context-text";
import { readBound } from "@/components/forms/unparsed";
import { contextsFromFragment } from "@/components/links/evaluator";
import { readStructured } from "@/lib/features/transfer/model/syntax/parse";
import { scratchFolder, testClient } from "@/sdk/test/support/client";
import { constant, onWhen, snapshotOf } from "@/sdk/test/support/snapshots";
import { setUpCommand } from "../cli/support";
import { engineOf, flag, rule, when } from "../engine/builders";
import { releasedSdk } from "../support/released";

const ID = "1234567890123456789";
const NEIGHBOUR = "1234567890123456800";

const { scope, dimmer } = setUpCommand();

/** JSON in which the id has no quotes. */
const unquoted = (value: unknown) => JSON.stringify(value).replaceAll(`"${ID}"`, ID);
const rulesOf = (rule: object) => ({ production: { enabled: true, rules: [{ variantKey: "on", ...rule }] } });
const save = (attributes: object) =>
  scope.server.api.post("feature-flags", unquoted({ data: { type: "feature_flag", attributes } }));
const listed = (key: string) => ({
  key,
  flag_type: "boolean",
  environments: rulesOf({ conditions: [when("distinctId", "in", [7, ID])] }),
});

async function answer(key: string, id: string) {
  const body = `{"flag_keys":["${key}"],"distinct_id":${id}}`;
  return (await scope.server.api.post("feature-flags/evaluate?environment=production", body)).body.results[
    key
  ];
}

test("a list saved through the API keeps its digits, also for the released SDK", async () => {
  const { body } = await save(listed("saved"));
  expect(body.data.attributes.environments.production.rules[0].conditions[0].value).toEqual([7, ID]);
  expect([(await answer("saved", ID)).value, (await answer("saved", NEIGHBOUR)).value]).toEqual([
    true,
    false,
  ]);

  const snapshot = (await scope.server.api.get("feature-flags/bootstrap?environment=production")).body;
  const { flags } = (await releasedSdk()).createClient({ snapshot });
  expect([ID, NEIGHBOUR].map((distinctId) => flags.isEnabled("saved", { distinctId }))).toEqual([
    true,
    false,
  ]);
});

test("a variant's long number stays a number, or is refused", async () => {
  const holding = (key: string, value: unknown) => ({
    key,
    flag_type: "json",
    variants: [{ key: "only", value }],
    default_variant_key: "only",
  });
  expect((await save(holding("round", 1e19))).body.data.attributes.variants[0].value).toBe(1e19);
  const { status, body } = await save(holding("lossy", { id: ID }));
  expect([status, body.errors[0].detail]).toEqual([400, expect.stringContaining("Put it in quotes")]);
});

test("the management client does not save a rounded number as someone else's id", async () => {
  const { flags } = createManagementClient({ url: scope.server.url, apiKey: scope.server.adminKey });
  const create = (key: string, id: unknown) =>
    flags.create({
      key,
      flag_type: "boolean",
      environments: rulesOf({ conditions: [when("distinctId", "eq", id)] }),
    } as never);
  await create("rounded", Number(ID));
  await create("bigint", BigInt(ID));
  expect(await answer("rounded", NEIGHBOUR)).toMatchObject({
    value: false,
    warnings: [expect.stringContaining("Enter the id again")],
  });
  expect((await answer("bigint", ID)).value).toBe(true);
});

test("the command keeps the digits of a context, and prints the server's warnings", async () => {
  await save(listed("typed"));
  const run = async (id: string) =>
    (await dimmer(["flags", "eval", "typed", "--env", "production", "--context", `{"distinctId":${id}}`]))
      .stdout;
  expect(await run(ID)).toMatch(/typed\s+on/);
  expect(await run(NEIGHBOUR)).toMatch(/typed\s+off[^]*false\s*$/);
  expect(await run("1.2345678901234568e18")).toMatch(
    /typed\s+off[^]*Warning: distinctId is a number past 2\^53/,
  );
});

test.each([
  `{"conditions": [{"value": [7, ${ID}]}]}`,
  `conditions:\n  - value: [7, ${ID}]`,
  `conditions:\n  - value:\n    - 7\n    - 0x${BigInt(ID).toString(16)}`,
])("a file to import keeps its digits: %s", (text) => {
  expect(readStructured(text, (data) => data)).toEqual({ conditions: [{ value: [7, ID] }] });
});

test.each([`{"variants": [{"value": ${ID}}]}`, `variants:\n  - value: ${ID}`])(
  "a variant in a file is not rounded: %s",
  (text) => {
    expect(() => readStructured(text, (data) => data)).toThrow(/^Line \d.*Put it in quotes/);
  },
);

test("a datadir keeps its digits", async () => {
  const datadir = await scratchFolder();
  const snapshot = snapshotOf([onWhen("f", "user.key", [ID], "in"), constant("limit", "numeric", ID)]);
  await writeFile(join(datadir, "production.json"), unquoted(snapshot));
  const { dimmer } = testClient({ datadir, environment: "production" });
  await dimmer.initialize();
  expect([ID, NEIGHBOUR].map((key) => dimmer.flags.isEnabled("f", { user: { key } }))).toEqual([true, false]);
  expect(dimmer.flags.getFloat("limit")).toBe(Number(ID));
});

test("the dashboard's fields and links keep the digits", () => {
  const context = { user: { key: ID, teams: [ID] } };
  const rows = [
    { attribute: "user.key", text: ID },
    { attribute: "user.teams", text: `[${ID}]` },
  ];
  expect(readJsonContext(unquoted(context))).toEqual({ context });
  expect(contextFromRows(rows)).toEqual({ context });
  expect(contextsFromFragment(`#contexts=${unquoted([context])}`)).toEqual([context]);
  expect([readBound(ID), readBound("42")]).toEqual([ID, 42]);
});

test("JSON Logic that 0.1.0 saved with a rounded id still blocks that id", () => {
  const logic = { "!": { in: [{ var: "distinctId" }, [Number(ID)]] } };
  const engine = engineOf({ flags: [flag("f", { rules: [rule({ logic })] })] });
  expect([ID, "7"].map((distinctId) => engine.evaluate("f", { distinctId }).value)).toEqual([false, true]);
});
