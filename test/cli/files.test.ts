import { mkdir, readdir, readFile, symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { createClient } from "@dimmer/sdk";
import ts from "typescript";
import { beforeAll, describe, expect, test } from "vitest";
import { SAMPLE } from "@/lib/features/transfer/tests/support";
import { PACKAGE_ROOT } from "../support/data-directory";
import { setUpCommand } from "./support";

const { scope, dimmer } = setUpCommand();
const path = (...names: string[]) => join(scope.folder, ...names);
const exists = async (key: string) => (await scope.server.api.get(`feature-flags/${key}`)).status === 200;
beforeAll(() => scope.server.api.post("import", SAMPLE));

describe("export and import", () => {
  test("an import shows its difference, and applies only with --yes", async () => {
    const copy = (await dimmer("export")).stdout.replace('"key": "checkout"', '"key": "copy"');
    await writeFile(path("windows.json"), `\uFEFF${copy.replaceAll("\n", "\r\n")}`, "utf16le");
    const run = (...flags: string[]) => dimmer(["import", path("windows.json"), ...flags]);

    expect(await run()).toMatchObject({
      code: 2,
      stdout: expect.stringContaining("+ flag copy"),
      stderr: expect.stringContaining("--yes"),
    });
    expect((await run("--dry-run")).code).toBe(0);
    expect(await exists("copy")).toBe(false);
    expect(await run("--yes")).toMatchObject({ code: 0, stdout: expect.stringContaining("Imported.") });
    expect(await exists("copy")).toBe(true);
    expect(JSON.parse((await run("--yes", "--json")).stdout)).toMatchObject({ applied: false, changes: [] });
  });

  test("--out chooses YAML by the file's name", async () => {
    await dimmer(["export", "--out", path("out", "dimmer.yml")]);
    expect(await readFile(path("out", "dimmer.yml"), "utf8")).toMatch(/^dimmer: 1\n/);
  });

  test("another tool's file from standard input lists what it lost", async () => {
    const input = JSON.stringify({
      features: [{ name: "moon", enabled: true, strategies: [{ name: "byMoonPhase" }] }],
    });
    const { code, stdout } = await dimmer("import - --env staging --yes", { input });
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(/keep Unleash's buckets[^]*so disabled\n +- moon in staging: .*byMoonPhase/),
    ]);
  });

  test("a dry run prints the warnings about rules", async () => {
    const rules = ["DEBUG", "TRACE"].map((level) => ({
      level,
      conditions: [{ attribute: "staff", operator: "is_set" }],
    }));
    const input = JSON.stringify({
      dimmer: 1,
      loggers: [{ key: "twice", environments: { staging: { rules } } }],
    });
    expect(await dimmer("import - --dry-run", { input })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(
        "Warnings\n  - logger twice in staging, rule 2: This rule is unreachable",
      ),
    });
  });

  test("a missing or broken file gives 1 and the reason", async () => {
    expect(await dimmer(["import", path("absent.json")])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("there is no such file"),
    });
    expect(await dimmer("import - --yes", { input: '{\n"dimmer": 1,\n}' })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("Line 3, column 1"),
    });
  });
});

describe("pull", () => {
  test("writes a file for each environment, on which the SDK runs with no server", async () => {
    await dimmer(["pull", path("all")]);
    expect((await readdir(path("all"))).sort()).toEqual([
      "development.json",
      "production.json",
      "qa.json",
      "staging.json",
    ]);
    const client = createClient({ datadir: path("all"), environment: "qa" });
    await client.initialize();
    expect(client.flags.isEnabled("checkout", {})).toBe(true);
    await client.close();
  });

  test("an SDK key pulls its own environment, and never under another's name", async () => {
    const variables = { DIMMER_API_KEY: "", DIMMER_SDK_KEY: await scope.server.sdkKey("staging") };
    await dimmer(["pull", path("own")], variables);
    expect((await dimmer(["pull", path("own"), "--env", "production"], variables)).code).toBe(1);
    expect(await readdir(path("own"))).toEqual(["staging.json"]);
  });
});

describe("typegen", () => {
  test("a wrong key or value type fails to compile against the built SDK", async () => {
    await mkdir(path("app/node_modules/@dimmer"), { recursive: true });
    await symlink(join(PACKAGE_ROOT, "sdk"), path("app/node_modules/@dimmer/sdk"));
    await writeFile(path("app/package.json"), '{"type": "module"}');
    await dimmer(["typegen", "--out", path("app/flags.d.ts")]);
    const lines = [
      'import { createClient } from "@dimmer/sdk";',
      "const { flags } = createClient();",
      'export const on: boolean = flags.booleanFlag("checkout", false).get();',
      'flags.jsonFlag("limits", {});',
      'flags.isEnabled("checkout");',
      'flags.isEnabled("chekout"); // wrong',
      'flags.booleanFlag("chekout", false); // wrong',
      'flags.stringFlag("checkout", ""); // wrong',
      'flags.booleanFlag("checkout", "no"); // wrong',
    ];
    await writeFile(path("app/main.ts"), lines.join("\n"));

    const options = {
      module: ts.ModuleKind.NodeNext,
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      types: [],
      lib: ["lib.es2023.d.ts"],
    };
    const program = ts.createProgram([path("app/main.ts"), path("app/flags.d.ts")], options);
    const failing = ts
      .getPreEmitDiagnostics(program)
      .map(({ file, start }) => lines[file!.getLineAndCharacterOfPosition(start!).line]);
    expect(failing).toEqual(lines.filter((line) => line.endsWith("// wrong")));
  });

  test("--check fails once the file is out of date", async () => {
    const run = async (...flags: string[]) =>
      (await dimmer(["typegen", "--out", path("checked.d.ts"), ...flags])).code;
    expect([await run(), await run("--check")]).toEqual([0, 0]);
    await scope.server.api.create("feature-flags", "feature_flag", { key: "later", flag_type: "boolean" });
    expect(await run("--check")).toBe(1);
  });
});
