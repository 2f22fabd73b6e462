import { readFile, rm, symlink } from "node:fs/promises";
import { join } from "node:path";
import type { Plugin } from "esbuild";
import { afterAll, beforeAll, expect, test } from "vitest";
import { bundleServer } from "@/scripts/build-steps.mjs";
import { newDataDirectory, PACKAGE_ROOT, temporaryDirectory } from "../support/data-directory";
import { ADMIN_KEY, startProcess, startServerProcess, type ServerProcess } from "../support/process";

/** All that changes in the product: the feature in ./notes gets an entry in each of the two lists. */
const ADDITIONS = [
  {
    list: "lib/features/index.ts",
    from: "index",
    name: "notesFeature",
    at: "] as const;",
    entry: "notesFeature",
  },
  { list: "lib/features/kinds.ts", from: "model", name: "NOTE_KINDS", at: " };", entry: ", ...NOTE_KINDS" },
];

const addNotes: Plugin = {
  name: "add-notes",
  setup: (build) =>
    build.onLoad({ filter: /features/ }, async ({ path }) => {
      const addition = ADDITIONS.find(({ list }) => path === join(PACKAGE_ROOT, list));
      if (!addition) return undefined;
      const { from, name, at, entry } = addition;
      const source = (await readFile(path, "utf8")).replace(at, entry + at);
      return {
        contents: `import { ${name} } from "@/test/structure/notes/${from}";\n${source}`,
        loader: "ts",
      };
    }),
};

let root: string;
let command: string;
let server: ServerProcess;

beforeAll(async () => {
  root = await temporaryDirectory();
  for (const name of ["package.json", "node_modules", "drizzle"])
    await symlink(join(PACKAGE_ROOT, name), join(root, name));
  await bundleServer(join(root, "dist"), [addNotes]);
  command = join(root, "dist/dimmer.js");
  server = await startServerProcess({ DIMMER_DATA_DIR: await newDataDirectory() }, ["--api-only"], command);
});

afterAll(async () => {
  await server.close();
  for (const folder of [root, server.dataDir]) await rm(folder, { recursive: true });
});

const note = (fields: object) => ({ text: "hello", environment: "staging", ...fields });
const body = (fields: object) => ({ data: { type: "note", attributes: note(fields) } });
const create = (key: string, fields: object = {}) =>
  server.api.create("notes", "note", note({ key, ...fields }));
const read = async (key: string) => (await server.api.get(`notes/${key}`)).body.data?.attributes;
const refusal = async (answer: Promise<{ body: any }>) => (await answer).body.errors?.[0].detail;
const historyOf = async (key: string) =>
  (await server.api.get(`audit-events?filter[resource]=note/${key}`)).body.data;

test("a document of a new kind is stored in its normal form, with versions", async () => {
  await create("stored");
  expect(await read("stored")).toMatchObject({ name: "stored", text: "hello", version: 1 });
  await server.api.replace("notes/stored", "note", note({}));
  expect((await read("stored")).version).toBe(1);
  await server.api.replace("notes/stored", "note", note({ text: "goodbye" }));
  expect(await read("stored")).toMatchObject({ text: "goodbye", version: 2 });
});

test("what it names must exist, must stay, and must not lead back to it", async () => {
  const { api } = server;
  expect(await refusal(api.post("notes", body({ key: "answer", answers: "question" })))).toBe(
    'There is no note "question", which note "answer" names.',
  );
  await create("question");
  await create("answer", { answers: "question" });
  expect((await api.delete("notes/question")).body.errors[0]).toMatchObject({
    detail: 'The note "question" cannot be deleted: it is used by note "answer".',
    meta: { usages: [{ kind: "note", key: "answer", environment: null }] },
  });
  expect(await refusal(api.put("notes/question", body({ answers: "answer" })))).toBe(
    "This would make a cycle: question → answer → question.",
  );
});

test("it keeps its environment in use, and goes with that environment's settings", async () => {
  const { api } = server;
  await api.create("environments", "environment", { key: "qa" });
  await create("in-qa", { environment: "qa" });
  expect(await refusal(api.delete("environments/qa"))).toContain('used by note "in-qa" in qa');
  await api.request("DELETE", "environments/qa", { meta: { with_settings: true } });
  expect((await api.get("notes/in-qa")).status).toBe(404);
});

test("its history is in words, and can be undone", async () => {
  await create("told");
  await server.api.replace("notes/told", "note", note({ text: "goodbye" }));
  const events = await historyOf("told");
  expect(events.map(({ attributes }: any) => [attributes.action, attributes.changes])).toEqual([
    ["note.updated", ["Changed the text from “hello” to “goodbye”"]],
    ["note.created", ["Created the note told", "Says hello"]],
  ]);
  await server.api.act(`audit-events/${events[0].id}`, "revert");
  expect(await read("told")).toMatchObject({ text: "hello", version: 3 });
});

test("it is exported and imported", async () => {
  await create("exported");
  const file = (await server.api.get("export")).body;
  expect(file.notes).toContainEqual(note({ key: "exported", name: "exported" }));
  await server.api.delete("notes/exported");
  expect((await server.api.post("import", file)).body.meta.changes).toEqual([
    { kind: "note", key: "exported", action: "create", lines: ["Created the note exported", "Says hello"] },
  ]);
  expect((await read("exported")).text).toBe("hello");
});

test("it is backed up and restored, with its history", async () => {
  const file = join(root, "backup.jsonl.gz");
  async function dimmer(...args: string[]) {
    const variables = { DIMMER_URL: server.url, DIMMER_API_KEY: ADMIN_KEY, DIMMER_DATA_DIR: server.dataDir };
    const running = startProcess(["--liftoff-only", command, ...args], variables);
    expect(await running.exited, running.printed.stderr).toBe(0);
  }
  await create("kept");
  const kept = [await read("kept"), await historyOf("kept")];
  await dimmer("backup", file);
  await server.api.replace("notes/kept", "note", note({ text: "lost" }));
  await server.stop();
  await dimmer("restore", file);
  await server.start();
  expect([await read("kept"), await historyOf("kept")]).toEqual(kept);
});
