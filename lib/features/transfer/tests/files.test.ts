import { describe, expect, test } from "vitest";
import { imported } from "./support";

const flag = (defaultVariant = "on") => ({
  state: "ENABLED",
  variants: { on: true, off: false },
  defaultVariant,
});
const keysOf = (file: unknown) => imported(file).edits.map(({ key }) => key);

describe("Kubernetes", () => {
  const resource = (key: string, plan = "pro") => `apiVersion: core.openfeature.dev/v1beta1
kind: FeatureFlag
metadata: { name: ${key}-flags }
spec:
  flagSpec:
    $evaluators:
      chosen: { "==": [{ var: plan }, ${plan}] }
    flags:
      ${key}:
        state: ENABLED
        variants: { "on": true, "off": false }
        defaultVariant: "off"
        targeting: { if: [{ $ref: chosen }, "on"] }
`;
  const DEPLOYMENT =
    "apiVersion: apps/v1\nkind: Deployment\nmetadata: { name: shop }\nspec: { defaultMode: 0644 }\n";

  test("each FeatureFlag in a file is imported with its own evaluators, and the rest is listed", () => {
    const result = imported(
      ["", resource("a"), "# Source: empty.yaml\n", DEPLOYMENT, resource("b", "team"), ""].join("---\n"),
    );
    expect(["a", "b"].map((key) => result.engine().evaluate(key, { plan: "team" }).value)).toEqual([
      false,
      true,
    ]);
    expect(result.notes).toContainEqual(
      expect.objectContaining({ effect: "skipped", message: expect.stringContaining("Deployment shop") }),
    );
  });

  test("one resource between separators, a List, and the same flag twice", () => {
    const item = (key: string) => ({ kind: "FeatureFlag", spec: { flagSpec: { flags: { [key]: flag() } } } });
    expect(keysOf(`---\n${resource("a")}---\n`)).toEqual(["a"]);
    expect(keysOf({ apiVersion: "v1", kind: "List", items: [item("a"), item("b")] })).toEqual(["a", "b"]);
    expect(keysOf(`${resource("a")}---\n${resource("a")}`)).toEqual(["a"]);
  });

  test.each([
    [
      `${resource("a")}---\n${resource("b").replace("ENABLED", "ON")}`,
      "Line 24, column 16, at spec.flagSpec.flags.b.state",
    ],
    [`${resource("a")}---\n${resource("a", "team")}`, /Line 24.*"a" is defined a second time/],
    [`${resource("a")}---\n${resource("b", "007")}`, "007 would be read as 7"],
    [`${resource("a")}---\ndimmer: 1\nflags: []`, "second document"],
    [DEPLOYMENT, "no FeatureFlag resource, only Deployment shop"],
  ])("refusal %#", (text, message) => expect(() => imported(text)).toThrow(message));
});

describe("flagd's list of flags", () => {
  test("reads as the object does", () => {
    expect(
      imported({
        flags: [
          { key: "a", ...flag() },
          { key: "b", ...flag("off") },
        ],
      }).edits,
    ).toEqual(imported({ flags: { a: flag(), b: flag("off") } }).edits);
  });

  test.each([
    [[flag()], "at flags[0].key: In a list, each flag needs its key"],
    [
      [
        { key: "a", ...flag() },
        { key: "a", ...flag("off"), metadata: { flagSetId: "other" } },
      ],
      "one flag set or resource at a time",
    ],
  ])("refusal %#", (flags, message) => expect(() => imported({ flags })).toThrow(message));
});

describe("an export's environments", () => {
  const exportOf = (...names: string[]) => ({
    features: [{ name: "f" }],
    featureStrategies: names.map((environment) => ({
      id: environment,
      featureName: "f",
      environment,
      name: "default",
    })),
    featureEnvironments: names.map((environment) => ({ featureName: "f", environment, enabled: true })),
  });
  const landed = (names: string, environment?: string) =>
    Object.entries(imported(exportOf(...names.split(" ")), { environment }).flag("f").environments)
      .map(([key, { rules }]) => `${rules[0]?.id}>${key}`)
      .join(" ");

  test.each([
    ["prod", undefined, "prod>production"],
    ["dev Prod qa", undefined, "dev>development Prod>production"],
    ["dev prod", "production", "prod>production"],
    ["prod production", undefined, "production>production"],
    ["prod prd staging", undefined, "staging>staging"],
    ["live qa dev", "live=production, qa=staging", "live>production qa>staging"],
  ])("%s, given %s", (names, environment, expected) => expect(landed(names, environment)).toBe(expected));

  test("the preview says where each goes", () => {
    const messages = imported(exportOf("prod", "qa"))
      .notes.map(({ message }) => message)
      .join();
    expect(messages).toContain('"prod" goes to "production"');
    expect(messages).toContain("qa=KEY");
  });

  test.each([
    ["production", "THEIRS=OURS"],
    ["lvie=production", 'no environment "lvie". It has: live, qa'],
    ["live=prod", 'There is no environment "prod"'],
    ["live=production,qa=production", "one pair only"],
    ["live=production,live=staging", "one pair only"],
    ["live=production,qa", '"qa" is not a pair'],
  ])("%s is refused", (environment, message) =>
    expect(() => landed("live qa", environment)).toThrow(message),
  );

  test("a file that names none has none to pair", () => {
    expect(() => imported({ features: [] }, { environment: "prod=production" })).toThrow(
      "names no environments",
    );
  });
});

test.each([
  ["Flipt", 'version: "1.4"\nnamespace: shop\nflags:\n  - { key: a, name: A, enabled: true }\n'],
  ["Flipt", "flags:\n  - { key: a, type: VARIANT_FLAG_TYPE, variants: [{ key: blue }] }\n"],
  ["Flipt", "namespace: { key: shop }\nflags: []\n---\nnamespace: { key: admin }\nflags: []\n"],
  [
    "LaunchDarkly",
    {
      flags: { a: { key: "a", on: true, variations: [true, false], fallthrough: { variation: 0 } } },
      segments: {},
    },
  ],
  ["LaunchDarkly", "flagValues:\n  a: true\n"],
  [
    "LaunchDarkly",
    {
      items: [{ key: "a", kind: "boolean", variations: [{ value: true }], environments: {} }],
      totalCount: 1,
    },
  ],
  [
    "LaunchDarkly",
    { key: "a", kind: "boolean", variations: [{ value: true }], defaults: { onVariation: 0 } },
  ],
  [
    "GrowthBook",
    { status: 200, features: { a: { defaultValue: false, rules: [{ force: true, coverage: 0.2 }] } } },
  ],
  ["GrowthBook", { a: { defaultValue: 3 } }],
  ["GrowthBook", { features: {}, encryptedFeatures: "abc.def" }],
  [
    "GrowthBook",
    { features: [{ id: "a", valueType: "boolean", defaultValue: "false", environments: {} }], limit: 10 },
  ],
  [
    "GO Feature Flag",
    "a:\n  variations: { shown: true, hidden: false }\n  defaultRule: { variation: hidden }\n",
  ],
  ["GO Feature Flag", "a:\n  percentage: 20\n  true: 1\n  false: 0\n  default: 0\n"],
  ["GO Feature Flag", '# Flags\n[a.variations]\nshown = true\n\n[a.defaultRule]\nvariation = "shown"\n'],
])("a %s file is named in the refusal (%#)", (tool, file) => {
  expect(() => imported(file)).toThrow(`This is a ${tool} file, which cannot be imported. Dimmer reads`);
});

test("names and values that other tools use do not make a file theirs", () => {
  const variants = { a: { variations: [1], defaultValue: 1, defaultRule: 1 } };
  expect(
    keysOf({
      namespace: "shop",
      flags: { variations: { state: "ENABLED", variants, defaultVariant: "a" } },
      metadata: { defaultValue: 1 },
    }),
  ).toEqual(["variations"]);
});
