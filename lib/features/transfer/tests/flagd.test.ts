import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { flagd } from "./flagd-peer";
import { imported } from "./support";

const COLOURS = { red: "#f00", green: "#0f0", blue: "#00f" };
const flag = (targeting: unknown, rest = {}) => ({
  state: "ENABLED",
  variants: COLOURS,
  defaultVariant: "red",
  targeting,
  ...rest,
});
const v = (name: string) => ({ var: name });
const pick = <T>(...values: T[]) => fc.constantFrom(...values);

const VERSIONS = ["1.9.0", "1.10.0", "v1.10.3", "1.10", "2.0.0-rc.1", "2.0.0", "2"];
const contexts = fc.record(
  {
    targetingKey: pick("u1", "u2"),
    email: pick("a@example.com", "A@example.org", "admin@example.com", ""),
    user: fc.record({ plan: pick("pro", "Pro", "free") }, { noNullPrototype: true }),
    seats: pick<unknown>(0, 7, 42, "42"),
    beta: fc.boolean(),
    roles: fc.subarray(["admin", "dev"]),
    version: pick(...VERSIONS, "latest"),
  },
  { requiredKeys: [], noNullPrototype: true },
);

const { targeting } = fc.letrec((tie) => ({
  test: fc.oneof(
    fc
      .tuple(pick("==", "===", "!=", "!=="), pick("pro", "free", " pro"))
      .map(([name, word]) => ({ [name]: [v("user.plan"), word] })),
    fc
      .tuple(pick("==", "===", "<", ">="), pick(7, 42))
      .map(([name, number]) => ({ [name]: [v("seats"), number] })),
    fc
      .tuple(pick("starts_with", "ends_with"), pick("a", ".com"))
      .map(([name, text]) => ({ [name]: [v("email"), text] })),
    fc
      .tuple(pick("=", "!=", "<", "<=", ">", ">=", "^", "~"), pick(...VERSIONS))
      .map((args) => ({ sem_ver: [v("version"), ...args] })),
    fc
      .tuple(pick("<", "<=", ">", ">="), pick(1e9, 9e9))
      .map(([name, time]) => ({ [name]: [v("$flagd.timestamp"), time] })),
    pick<unknown>(
      v("beta"),
      { in: ["admin", v("roles")] },
      { in: ["@example.com", v("email")] },
      { in: [v("user.plan"), ["pro", "team"]] },
      { $ref: "staff" },
    ),
  ),
  condition: fc.oneof(
    { maxDepth: 2 },
    tie("test"),
    fc
      .tuple(pick("and", "or"), tie("condition"), tie("condition"))
      .map(([name, ...args]) => ({ [name]: args })),
    tie("condition").map((condition) => ({ "!": [condition] })),
  ),
  result: fc.oneof(
    { maxDepth: 1 },
    pick<unknown>("red", "green", "blue", null, {
      fractional: [
        ["green", 0],
        ["blue", 5],
      ],
    }),
    tie("targeting"),
  ),
  targeting: fc
    .tuple(
      fc.array(fc.tuple(tie("condition"), tie("result")), { minLength: 1, maxLength: 2 }),
      fc.array(tie("result"), { maxLength: 1 }),
    )
    .map(([branches, otherwise]) => ({ if: [...branches.flat(), ...otherwise] })),
}));

describe("against flagd's own evaluator", () => {
  const samples = fc.sample(contexts, { numRuns: 60, seed: 1 });

  test("generated targeting gives the same result for generated contexts", () => {
    const flags = Object.fromEntries(
      fc.sample(targeting, { numRuns: 400, seed: 2 }).map((rule, index) => [`f${index}`, flag(rule)]),
    );
    const file = { flags, $evaluators: { staff: { ends_with: [v("email"), "@example.com"] } } };
    const result = imported(file);
    const [ours, theirs] = [result.engine(), flagd(file)];
    const exact = Object.keys(flags).filter((key) => result.losses(key).length === 0);
    const seen: Record<string, number> = {};
    for (const key of exact) {
      for (const context of samples) {
        const { value } = theirs(key, context);
        seen[String(value)] = (seen[String(value)] ?? 0) + 1;
        if (ours.evaluate(key, context).value !== value)
          expect(ours.evaluate(key, context).value, JSON.stringify([context, flags[key]])).toBe(value);
      }
    }
    expect(exact.length).toBeGreaterThan(390);
    for (const colour of Object.values(COLOURS)) expect(seen[colour]).toBeGreaterThan(1000);
    expect(imported(file, {}, result.configuration).edits).toEqual([]);
  });

  test("a condition alone names the variant true or false", () => {
    const variants = { true: true, false: false };
    const file = {
      flags: {
        a: flag({ "==": [v("user.plan"), "pro"] }, { variants, defaultVariant: "true" }),
        b: flag({ ends_with: [v("email"), ".com"] }, { variants, defaultVariant: "false" }),
      },
    };
    const [ours, theirs] = [imported(file).engine(), flagd(file)];
    for (const key of ["a", "b"])
      expect(samples.map((context) => ours.evaluate(key, context).value)).toEqual(
        samples.map((context) => theirs(key, context).value),
      );
  });
});

describe("what cannot be carried over is listed, and the flag arrives disabled", () => {
  test.each([
    [flag(v("colour")), "computes a variant's name"],
    [flag({ if: [v("beta"), "purple"] }), '"purple", which is not one of its variants'],
    [flag({ if: [{ starts_with: [{ cat: [v("a"), v("b")] }, "x"] }, "blue"] }), "uses starts_with"],
    [flag({ if: [{ "==": [v("$flagd.flagKey"), "f"] }, "blue"] }), "uses $flagd.flagKey"],
    [flag({ if: [{ sounds_like: [v("a"), "b"] }, "blue"] }), "not valid JSON Logic"],
    [flag({ if: [{ starts_with: [v("a"), " x"] }, "blue"] }), "spaces around it"],
    [flag({ if: [{ $ref: "missing" }, "blue"] }), 'evaluator "missing"'],
    [flag({ if: [{ $ref: "loop" }, "blue"] }), "in a circle"],
    [
      flag({
        fractional: [
          ["red", v("weight")],
          ["blue", 1],
        ],
      }),
      "fixed, whole weight",
    ],
    [flag({ fractional: [{ cat: [v("a"), v("b")] }, ["red"], ["blue"]] }), "other than one attribute"],
    [flag({}, { defaultVariant: null }), "no default variant"],
  ])("case %#", (definition, reason) => {
    const result = imported({
      flags: { f: definition, fine: flag({}) },
      $evaluators: { loop: { "!": { $ref: "loop" } } },
    });
    expect(result.losses("f").join()).toContain(reason);
    expect(["f", "fine"].map((key) => result.engine().evaluate(key, {}).reason)).toEqual([
      "disabled",
      "default",
    ]);
  });
});

test("a disabled boolean serves false even when its default variant is true", () => {
  const on = { variants: { on: true, off: false }, defaultVariant: "on" };
  const engine = imported({
    flags: { live: flag({}, on), dark: flag({}, { ...on, state: "DISABLED" }) },
  }).engine();
  expect([engine.evaluate("live", {}).value, engine.evaluate("dark", {}).value]).toEqual([true, false]);
});

test("reads a Kubernetes FeatureFlag resource, and places its errors", () => {
  const resource = `kind: FeatureFlag
spec:
  flagSpec:
    flags:
      limit:
        state: ENABLED
        variants: { low: 10, high: 2.5 }
        defaultVariant: high
`;
  expect(imported(resource, { environment: "staging" }).engine("staging").evaluate("limit", {}).value).toBe(
    2.5,
  );
  expect(() => imported(resource.replace("ENABLED", "ON"))).toThrow(
    "Line 6, column 16, at spec.flagSpec.flags.limit.state",
  );
});
