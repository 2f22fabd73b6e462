import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { decodeText } from "@/lib/base/text/decode";
import { exportConfiguration } from "../model/export";
import { EXPORT_FORMATS } from "../model/types";
import { imported, SAMPLE } from "./support";

const { configuration } = imported(SAMPLE);
const json = exportConfiguration(configuration);
const yaml = exportConfiguration(configuration, "yaml");

function reversed(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(reversed);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(
    Object.entries(value)
      .reverse()
      .map(([key, member]) => [key, reversed(member)]),
  );
}

describe.each(EXPORT_FORMATS)("an export as %s", (format) => {
  const text = exportConfiguration(configuration, format);

  test("rebuilds the same configuration on another installation", () => {
    const copy = imported(text).configuration;
    expect(copy).toEqual(configuration);
    expect(exportConfiguration(copy, format)).toBe(text);
  });

  test("keeps any text, and holds nothing that a terminal would act on", () => {
    const units = fc.constantFrom(
      ..."a1 \n\r\t:#-\"'\\{&*<~é😀\u001b\u007f\u0085\u009b\u2028\uFEFF",
      "<<",
      "null",
    );
    const values = fc.sample(fc.string({ unit: units }), { numRuns: 500, seed: 1 });
    const variants = [...values, "<<"].map((value, index) => ({
      key: `v${index}`,
      value: { [value]: value },
    }));
    const odd = imported({
      dimmer: 1,
      flags: [{ key: "f", type: "json", variants, defaultVariantKey: "v0" }],
    });
    const written = exportConfiguration(odd.configuration, format);
    expect(imported(written).flag("f").variants).toEqual(variants);
    expect(written).not.toMatch(/[^\P{Cc}\n\t]/u);
  });

  test("changes nothing where it came from", () => {
    expect(imported(text, {}, configuration).edits).toEqual([]);
  });

  test("does not depend on the order in which things were made", () => {
    const shuffled = reversed({ ...SAMPLE, flags: SAMPLE.flags.toReversed() });
    expect(exportConfiguration(imported(shuffled).configuration, format)).toBe(text);
  });

  test("reads the same after Windows has saved it", () => {
    const windows = `\uFEFF${text.replaceAll("\n", "\r\n")}`;
    for (const bytes of [Buffer.from(windows), Buffer.from(windows, "utf16le")])
      expect(imported(decodeText(bytes)).configuration).toEqual(configuration);
  });
});

test("the export keeps rule ids and users' blank values, and leaves defaults out", () => {
  const { flags, holdouts } = JSON.parse(json);
  expect(flags[0].environments.production.rules.map((rule: any) => rule.id)).toEqual(["staff", "007"]);
  expect(flags[1].variants).toEqual(SAMPLE.flags[1]!.variants);
  expect(holdouts).toEqual([{ key: "q3", name: "q3", percentage: 0 }]);
});

test("a YAML 1.1 reader sees the same data", () => {
  expect(parse(yaml, { version: "1.1" })).toEqual(JSON.parse(json));
});

test("the example in the manual imports, fence and all", () => {
  const [example] = /```yaml[^]*?```/.exec(readFileSync("docs/import-export.md", "utf8"))!;
  const engine = imported(example).engine("production");
  expect(engine.evaluate("new-checkout", { user: { email: "a@example.com" } }).ruleId).toBe("staff");
  expect(engine.levelFor("app.db").level).toBe("WARN");
});

test("a field that is null counts as left out", () => {
  const nulls = json.replace('"priority": 20,', '"priority": 20, "logic": null, "stickyBy": null,');
  expect(imported(nulls).configuration).toEqual(configuration);
});

test("YAML that would be too large to import is not exported", () => {
  const variants = Array.from({ length: 20 }, (_, index) => ({
    key: `v${index}`,
    value: "x".repeat(250_000),
  }));
  const large = imported({
    dimmer: 1,
    flags: [{ key: "f", type: "string", variants, defaultVariantKey: "v0" }],
  });
  expect(() => exportConfiguration(large.configuration, "yaml")).toThrow("Use JSON");
});

describe("errors name their place", () => {
  const lineOf = (text: string, part: string) => text.slice(0, text.indexOf(part)).split("\n").length;

  test.each([
    [
      json,
      '"rolloutPercentage": 25',
      '"rolloutPercentage": 250',
      "rules[1].rolloutPercentage: A percentage is at most 100",
    ],
    [
      yaml,
      "rolloutPercentage: 25",
      "rolloutPercentage: 250",
      "rules[1].rolloutPercentage: A percentage is at most 100",
    ],
    [json, '"rolloutPercentage"', '"rolloutPercent"', 'no field "rolloutPercent"'],
    [json, '"value": "staff"', '"value": "nobody"', 'There is no segment "nobody"'],
    [yaml, "holdoutId: q3", "holdoutId: q4", 'There is no holdout "q4"'],
    [json, '"key": "limits"', '"key": "checkout"', 'Two flags have the key "checkout"'],
    [json, '"dimmer": 1', '"dimmer": 2', "needs a newer Dimmer"],
    [json, '"priority": 20,', '"priority": 20,,', "Expected a property name"],
    [json, '"priority": 20,', '"priority": 20, "priority": 5,', '"priority" is given twice'],
    [json, '"value": "staff"', '"value": "staff', "lacks its closing quote"],
    [json, '"priority": 20', '"priority": 12345678901234567891', "expected number"],
    [yaml, 'id: "007"', "id: 007", "007 would be read as 7"],
    [yaml, "priority: 20", "priority: 20: 1", "Nested mappings"],
  ])("broken file %#", (text, from, to, message) => {
    const broken = () => imported(text.replace(from, to));
    expect(broken).toThrow(message);
    expect(broken).toThrow(new RegExp(`^Line ${lineOf(text, from)}, column \\d+`));
  });

  test.each([
    ["", "The file is empty"],
    ['{"dimmer": 1,}', "no comma before"],
    ['// flags\n{"dimmer": 1}', "JSON has nothing before"],
    ["just words", "no known format"],
    ["[]", "no known format"],
    ['{"flags": []}', 'lacks the "dimmer": 1'],
    ['{"epoch": "e", "flags": []}', "snapshot"],
    [json.slice(0, json.indexOf('"holdouts"')), "the file ends here"],
    ["[".repeat(100_000), "at most 64 levels"],
    ["dimmer: 1\n---\ndimmer: 1", "one document at a time"],
    ["dimmer: 1\nflags: &a [*a]", "aliases cannot be expanded"],
    ['{"dimmer": 1, "__proto__": {}}', "__proto__"],
    [json.replace('"qa"\n', '"staging"\n'), 'There is no environment "qa"'],
  ])("unreadable file %#", (text, message) => {
    expect(() => imported(text)).toThrow(message);
  });

  test("a flag's type cannot change", () => {
    const flags = [{ ...SAMPLE.flags[1], key: "checkout" }];
    expect(() => imported({ dimmer: 1, flags }, {}, configuration)).toThrow(
      /flags\[0\]\.type: .*never changes/,
    );
  });
});

describe("kill switches", () => {
  const killedFile = json.replace('"holdoutId"', '"killSwitch": true, "holdoutId"');
  const isKilled = (result: ReturnType<typeof imported>) =>
    result.flag("checkout").environments.production!.killSwitch;

  test("a killed flag is still killed on a new installation, and no file lifts that", () => {
    const moved = imported(killedFile);
    expect(isKilled(moved)).toBe(true);
    const again = imported(json, {}, moved.configuration);
    expect(again.edits).toEqual([]);
    expect(again.notes).toMatchObject([
      { flag: "checkout", message: expect.stringContaining("stays killed") },
    ]);
  });

  test("an old file does not kill a live flag", () => {
    expect(isKilled(imported(killedFile, {}, configuration))).toBe(false);
  });
});
