import fc from "fast-check";
import { expect, test } from "vitest";
import { compileSnapshot } from "@/lib/engine/compile/compile";
import { EMPTY_CONFIGURATION, KINDS } from "@/lib/features/kinds";
import { SEEDED } from "@/test/engine/arbitraries";
import { applyEdits, type Edit, type Kind } from "./configuration";
import { parseDocument } from "./documents";
import { InUse, servedContent } from "./in-use";
import { projectEdits, projectSnapshot } from "./project";

const { constantFrom: oneOf } = fc;
const segmentKey = oneOf("s0", "s1", "s2", "s3", "s4");
const holdoutKey = oneOf("h0", "h1");
const environment = oneOf("here", "elsewhere");
const conditions = fc.array(
  fc.oneof(
    fc.record({ operator: oneOf("in_cohort", "not_in_cohort"), value: segmentKey }),
    fc.record({ attribute: oneOf("n"), operator: oneOf("gt"), value: fc.nat(3) }),
  ),
  { minLength: 1, maxLength: 2 },
);
const levels = fc.dictionary(
  environment,
  conditions.map((conditions) => ({ rules: [{ conditions, level: "DEBUG" }] })),
);
const setting = fc.record({
  enabled: fc.boolean(),
  holdoutId: fc.option(holdoutKey, { freq: 2 }),
  rules: conditions.map((conditions) => [{ id: "r", variantKey: "on", conditions }]),
});
const BOOLEAN = {
  type: "boolean",
  variants: [
    { key: "on", value: true },
    { key: "off", value: false },
  ],
  defaultVariantKey: "off",
};
const BOOST = { key: "b", logger: "app", level: "TRACE", expiresAt: "2999-01-01T00:00:00Z" };

const DOCUMENTS = {
  segment: fc.record({ key: segmentKey, conditions }),
  holdout: fc.record({ key: holdoutKey, percentage: oneOf(0, 100) }),
  flag: fc
    .record({
      key: oneOf("f0", "f1"),
      archived: oneOf(false, false, true),
      environments: fc.dictionary(environment, setting),
    })
    .map((flag) => ({ ...BOOLEAN, ...flag })),
  logger: fc.record({ key: oneOf("app"), environments: levels, group: oneOf("g") }),
  group: fc.record({ key: oneOf("g"), environments: levels }),
  boost: fc.record({ environment, conditions }).map((boost) => ({ ...BOOST, ...boost })),
};

const change = fc
  .tuple(
    oneOf("segment", "flag", ...Object.keys(DOCUMENTS)).chain((kind) =>
      DOCUMENTS[kind].map((input) => ({ kind, document: parseDocument(KINDS, kind as Kind, input) })),
    ),
    fc.nat(4),
  )
  .map(([{ kind, document }, dice]: any) => ({ kind, key: document.key, after: dice ? document : null }));
const write = fc.uniqueArray(change, { selector: ({ kind, key }) => kind + key, maxLength: 4 });

test("patches keep a snapshot to what is in use, and it evaluates as the whole does", () => {
  let leftOut = 0;
  fc.assert(
    fc.property(fc.array(write, { minLength: 10, maxLength: 14 }), (writes) => {
      let configuration = EMPTY_CONFIGURATION;
      const inUse = new InUse("here", configuration);
      let engine = compileSnapshot(servedContent(configuration, "here"));
      for (const changes of writes) {
        const edits = changes.map((each) => ({
          ...each,
          before: configuration[each.kind].get(each.key) ?? null,
        }));
        configuration = applyEdits(configuration, edits);
        const patch = projectEdits(KINDS, inUse.follow(edits as Edit[], configuration), "here");
        if (patch) engine = engine.patch(patch).engine;
        expect(engine.content()).toEqual(servedContent(configuration, "here"));

        const whole = compileSnapshot(projectSnapshot(configuration, "here"));
        leftOut += whole.content().segments.length - engine.content().segments.length;
        for (const context of [0, 2, 4].map((n) => ({ n, distinctId: "u" }))) {
          for (const key of ["f0", "f1"])
            expect(engine.evaluate(key, context)).toEqual(whole.evaluate(key, context));
          expect(engine.levelFor("app", { context })).toEqual(whole.levelFor("app", { context }));
        }
      }
    }),
    { ...SEEDED, numRuns: 100 },
  );
  expect(leftOut).toBeGreaterThan(100);
});

test("a toggle reads no other document", () => {
  const rules = [{ id: "r", variantKey: "on", conditions: [{ operator: "in_cohort", value: "s" }] }];
  const flag = (enabled: boolean) =>
    parseDocument(KINDS, "flag", { ...BOOLEAN, key: "f", environments: { here: { enabled, rules } } });
  const toggle = { kind: "flag", key: "f", before: flag(false), after: flag(true) } as const;
  const inUse = new InUse("here", applyEdits(EMPTY_CONFIGURATION, [{ ...toggle, after: toggle.before }]));
  const unreadable = new Proxy(EMPTY_CONFIGURATION, { get: () => expect.unreachable() });
  expect(inUse.follow([toggle], unreadable)).toEqual([toggle]);
});
