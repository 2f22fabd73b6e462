import { mkdir, rename, rm, symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { savedForms, scratchFolder, testClient } from "./support/client";
import { constant, flag, snapshotOf } from "./support/snapshots";

const greeting = (value: string) =>
  JSON.stringify(snapshotOf([constant("greeting", "string", value)]), null, 2);

async function datadirWith(content: string | Buffer) {
  const datadir = await scratchFolder();
  const file = join(datadir, "production.json");
  await writeFile(file, content);
  return { datadir, file };
}

async function open(datadir: string, autoReload = true) {
  const client = testClient({ datadir, environment: "production", autoReload });
  await client.dimmer.initialize();
  return { ...client, read: () => client.dimmer.flags.getString("greeting") };
}

test.each(savedForms(greeting("Grüße 👋")))("a file saved as %s reads the same", async (_form, bytes) => {
  expect((await open((await datadirWith(bytes)).datadir, false)).read()).toBe("Grüße 👋");
});

const ruled = (more: object) => ({ rules: [{ id: "r", variantKey: "on", ...more }] });
const notIn = (value: unknown) => ({ conditions: [{ attribute: "user.key", operator: "not_in", value }] });

test.each<[object, object, string]>([
  [
    ruled({ rolloutPercentage: "12.5" }),
    {},
    'rules[0].rolloutPercentage: It must be a number from 0 to 100, but it is "12.5"',
  ],
  [{ ...ruled({}), enabled: "false" }, {}, 'enabled: It must be true or false, but it is "false"'],
  [ruled({ rollout_percentage: 5 }), {}, 'Did you mean "rolloutPercentage"?'],
  [ruled({ enabled: false }), {}, 'There is no field "enabled"'],
  [ruled(notIn("u1")), {}, "rules[0].conditions[0].value: not_in takes a list"],
  [{ variants: [{ key: "off", value: "false" }] }, {}, "variants[0].value"],
  [
    { ...ruled({}), holdoutId: "h" },
    { holdouts: [{ key: "h", percentage: "all" }] },
    'The holdout "h" cannot be read',
  ],
  [
    ruled({ conditions: [{ operator: "in_cohort", value: "s" }] }),
    { segments: [{ key: "s", conditions: [], logic: '{"var": "staff"}' }] },
    'The segment "s" cannot be read',
  ],
])("a flag with %j %j is off, and one warning says why", async (fields, rest, why) => {
  const snapshot = snapshotOf([flag("edited", fields), flag("sound", ruled({ comment: "why" }))], rest);
  const { dimmer, logged } = await open((await datadirWith(JSON.stringify(snapshot))).datadir, false);
  const context = { user: { key: "u2" } };
  expect(logged.warn).toEqual([expect.stringContaining(why)]);
  expect(dimmer.flags.evaluate("edited", context).reason).toBe("unsupported");
  expect(["edited", "sound"].map((key) => dimmer.flags.isEnabled(key, context))).toEqual([false, true]);
});

test("ids with stray blanks match, and a file of another environment gets a warning", async () => {
  const snapshot = snapshotOf([flag("f", ruled(notIn(["a", " b"])))], { environment: "staging" });
  const { dimmer, logged } = await open((await datadirWith(JSON.stringify(snapshot))).datadir, false);
  expect(["b", "c"].map((key) => dimmer.flags.isEnabled("f", { user: { key } }))).toEqual([false, true]);
  expect(logged.warn).toEqual([expect.stringContaining('the environment "staging"')]);
});

test("the variables name the folder, and refresh() reads it again", async () => {
  const { datadir, file } = await datadirWith(greeting("one"));
  vi.stubEnv("DIMMER_DATADIR", datadir).stubEnv("DIMMER_ENVIRONMENT", "production");
  onTestFinished(() => void vi.unstubAllEnvs());
  const { dimmer, changes } = testClient({});
  await dimmer.initialize();
  await writeFile(file, greeting("two"));
  expect([dimmer.flags.getString("greeting"), changes]).toEqual(["one", []]);
  await dimmer.refresh();
  expect([dimmer.flags.getString("greeting"), changes]).toEqual([
    "two",
    [{ key: "greeting", source: "datadir" }],
  ]);
});

test.each([
  ["empty", "", "it is empty"],
  ["cut short", greeting("one").slice(0, 80), "not JSON"],
  ["an export", '{"format":"dimmer","flags":[]}', "bootstrap response"],
  ["in a legacy code page", Buffer.from(greeting("Grüße"), "latin1"), "Save the file as UTF-8"],
])("a file that is %s fails initialize() with the cause", async (_what, content, cause) => {
  const { datadir, file } = await datadirWith(content);
  const failure = await open(datadir, false).catch((error) => error.message);
  expect(failure).toContain(file);
  expect(failure).toContain(cause);
});

test("a file that is not there fails initialize(), and is served once it appears", async () => {
  const datadir = await scratchFolder();
  const { dimmer } = testClient({ datadir, environment: "production", autoReload: true });
  await expect(dimmer.initialize()).rejects.toThrow("`dimmer pull` writes it");
  await writeFile(join(datadir, "production.json"), greeting("one"));
  await expect.poll(() => dimmer.flags.getString("greeting", "")).toBe("one");
});

test("auto-reload keeps the last good file through a half-written and a deleted one", async () => {
  const { datadir, file } = await datadirWith(greeting("one"));
  const { dimmer, read, logged, changes } = await open(datadir);
  await writeFile(file, greeting("two").slice(0, 100));
  await expect.poll(() => logged.warn.join()).toContain("malformed");
  await rm(file);
  await expect.poll(() => logged.warn.join()).toContain("There is no");
  expect([read(), dimmer.connectionState]).toEqual(["one", "disconnected"]);
  await writeFile(`${file}.tmp`, greeting("three"));
  await rename(`${file}.tmp`, file);
  await expect.poll(read).toBe("three");
  expect([changes.length, dimmer.connectionState]).toEqual([1, "connected"]);
});

test("auto-reload waits 200 ms after a change", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const { datadir, file } = await datadirWith(greeting("one"));
  const { dimmer, read } = await open(datadir);
  const updated = new Promise((resolve) => dimmer.onUpdate(resolve));
  await writeFile(file, greeting("two"));
  await writeFile(file, greeting("three"));
  vi.advanceTimersByTime(199);
  expect([vi.getTimerCount(), read()]).toEqual([1, "one"]);
  vi.advanceTimersByTime(1);
  await updated;
  expect(read()).toBe("three");
});

test("auto-reload follows Kubernetes' symlink swap, again and again", async () => {
  const datadir = await scratchFolder();
  async function publish(value: string, former?: string) {
    await mkdir(join(datadir, `..${value}`));
    await writeFile(join(datadir, `..${value}`, "production.json"), greeting(value));
    await symlink(`..${value}`, join(datadir, "..data_tmp"));
    await rename(join(datadir, "..data_tmp"), join(datadir, "..data"));
    if (former) await rm(join(datadir, `..${former}`), { recursive: true });
  }
  await publish("one");
  await symlink("..data/production.json", join(datadir, "production.json"));
  const { read } = await open(datadir);
  for (const [value, former] of [
    ["two", "one"],
    ["six", "two"],
    ["ten", "six"],
  ]) {
    await publish(value!, former);
    await expect.poll(read).toBe(value);
  }
});
