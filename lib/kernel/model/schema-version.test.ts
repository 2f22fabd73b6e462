import { expect, test } from "vitest";
import { KINDS } from "@/lib/features/kinds";
import type { Kind } from "./configuration";
import { normaliseDocument, parseDocument } from "./documents";
import { schemaVersionOf } from "./schema-version";

const conditions = [{ attribute: "user.plan", operator: "eq", value: "pro", negate: true }];
const levels = { production: { level: "WARN", rules: [{ level: "DEBUG", conditions }] } };
const flag = (rule: object) => ({
  key: "f",
  type: "json",
  variants: [{ key: "v", value: { any: "field" } }],
  defaultVariantKey: "v",
  environments: { production: { rules: [{ variantKey: "v", conditions, ...rule }] } },
});
const stored = (kind: Kind, input: object) =>
  normaliseDocument(KINDS, kind, parseDocument(KINDS, kind, input));

test.each<[Kind, object]>([
  ["environment", { key: "e" }],
  ["flag", flag({ rolloutPercentage: 5 })],
  ["segment", { key: "s", conditions }],
  ["holdout", { key: "h", percentage: 5 }],
  ["logger", { key: "app", environments: levels }],
  ["group", { key: "g", environments: levels }],
  ["boost", { key: "b", logger: "app", environment: "e", level: "DEBUG", expiresAt: "2030-01-01T00:00:00Z" }],
])("a %s that uses nothing new stays at version 1, which 0.1.0 reads", (kind, input) => {
  expect(schemaVersionOf(KINDS, kind, stored(kind, input))).toBe(1);
});

test("a field or an operator that 0.1.0 lacks makes version 2", () => {
  expect(schemaVersionOf(KINDS, "flag", stored("flag", flag({ bucketing: { kind: "flagd" } })))).toBe(2);
  expect(
    schemaVersionOf(KINDS, "segment", { key: "s", conditions: [{ ...conditions[0], lookup: "unleash" }] }),
  ).toBe(2);
  expect(schemaVersionOf(KINDS, "segment", { key: "s", conditions: [{ operator: "sounds_like" }] })).toBe(2);
});

test("a new operator makes version 2 with another copy of the kinds, as in a write from the dashboard", () => {
  const firstVersion = structuredClone(KINDS.segment.firstVersion);
  const kinds = { ...KINDS, segment: { ...KINDS.segment, firstVersion } };
  expect(schemaVersionOf(kinds, "segment", { key: "s", conditions })).toBe(1);
  expect(schemaVersionOf(kinds, "segment", { key: "s", conditions: [{ operator: "sounds_like" }] })).toBe(2);
});
