import { createManagementClient } from "@dimmer/sdk/management";
import { expect, test } from "vitest";
import { KINDS } from "@/lib/features/kinds";
import { schemaVersionOf } from "@/lib/kernel/model/schema-version";
import { releasedSdk } from "@/test/support/released";
import { saveFlagDraft } from "../../draft";
import { redraft } from "../../model/drafts/flag-draft";
import { addFlag, FLAGS, useOfrep, VISIBLE } from "./support";

const live = useOfrep();

/** A flag's value as it is written in the answers of both routes, to both types of key. */
async function written(key: string) {
  const values = new Set<string | undefined>();
  for (const secret of [live.sdkKey, live.clientKey]) {
    for (const path of [FLAGS, `${FLAGS}/${key}`]) {
      const headers = { authorization: `Bearer ${secret}`, "content-type": "application/json" };
      const answer = await fetch(live.server.url + path, { method: "POST", headers, body: '{"context":{}}' });
      values.add(new RegExp(`"key":"${key}","value":(.*?),"reason"`).exec(await answer.text())?.[1]);
    }
  }
  return [...values];
}

test.each([
  ["rate", "numeric", [0, 0.25], ["0.0", "0.25"]],
  ["offset", "numeric", [1.5, -3], ["1.5", "-3.0"]],
  ["huge", "numeric", [1e21, 1e-7], ["1e+21", "1e-7"]],
  ["count", "numeric", [0, 25], ["0", "25"]],
  ["json-number", "json", [1, 0.5], ["1.0", "0.5"]],
  ["json-object", "json", [{ n: 1 }, 0.5], ['{"n":1}', "0.5"]],
])("%s: all of a flag's numbers are floats if one has a fraction", async (key, flag_type, values, texts) => {
  const variants = values.map((value, index) => ({ key: index === 0 ? "safe" : "live", value }));
  const attributes = { flag_type, variants, default_variant_key: "safe", ...VISIBLE };
  await addFlag(live.server, key, { defaultVariantKey: "live" }, attributes);
  expect(await written(key)).toEqual([texts[1]]);
  await live.server.api.act(`feature-flags/${key}`, "kill", { environment: "production" });
  expect(await written(key)).toEqual([texts[0]]);
});

const WHOLE = {
  flag_type: "numeric",
  variants: [
    { key: "safe", value: 0 },
    { key: "live", value: 1 },
  ],
  default_variant_key: "safe",
  ...VISIBLE,
};
const stored = (key: string) => live.server.scope.config.current().flag.get(key)!;
const exported = async () => JSON.stringify((await live.server.api.get("export")).body);

test("whole values that are marked as floats stay floats through an edit and a kill", async () => {
  await addFlag(live.server, "share", { defaultVariantKey: "live" }, { ...WHOLE, float_values: true });
  for (const create of [createManagementClient, (await releasedSdk("management")).createManagementClient]) {
    const { flags } = create({ url: live.server.url, apiKey: live.server.adminKey });
    const flag = await flags.get("share");
    await flags.save({ ...flag, description: `${flag.description} edited` });
    expect(await written("share")).toEqual(["1.0"]);
  }
  await live.server.api.act("feature-flags/share", "kill", { environment: "production" });
  expect(await written("share")).toEqual(["0.0"]);

  const snapshot = (await live.server.api.get("feature-flags/bootstrap?environment=production")).body;
  expect((await releasedSdk()).createClient({ snapshot }).flags.evaluate("share").value).toBe(0);
});

test("the mark travels in an export, and leaves no trace once it is taken off", async () => {
  const { flags } = createManagementClient({ url: live.server.url, apiKey: live.server.adminKey });
  await addFlag(live.server, "moved", {}, WHOLE);
  const [document, plainFile] = [JSON.stringify(stored("moved")), await exported()];

  const marked = await flags.save({ ...(await flags.get("moved")), float_values: true });
  expect(schemaVersionOf(KINDS, "flag", stored("moved"))).toBe(2);
  const markedFile = await exported();
  await flags.save({ ...marked, float_values: false });
  expect([JSON.stringify(stored("moved")), await exported()]).toEqual([document, plainFile]);
  expect(await written("moved")).toEqual(["0"]);

  await live.server.api.post("import", markedFile);
  expect(await written("moved")).toEqual(["0.0"]);
});

test("the dashboard's drafts set the mark, keep it and take it off", async () => {
  await addFlag(live.server, "drafted", {}, WHOLE);
  for (const [edit, text] of [
    [{ floatValues: true }, "0.0"],
    [{ name: "Renamed" }, "0.0"],
    [{ floatValues: undefined }, "0"],
  ] as const) {
    const flag = stored("drafted");
    const draft = JSON.parse(JSON.stringify(redraft(flag, [], { ...flag, ...edit })));
    await saveFlagDraft(live.server.as("editor"), { id: "drafted", draft });
    expect(await written("drafted")).toEqual([text]);
  }
});

test("only a number flag takes the mark", async () => {
  const attributes = { key: "switch", flag_type: "boolean", float_values: true };
  const { status, body } = await live.server.api.post("feature-flags", {
    data: { type: "feature_flag", attributes },
  });
  expect([status, body.errors[0].detail]).toEqual([400, expect.stringContaining("Only a numeric flag")]);
});
