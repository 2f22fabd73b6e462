import { expect, test, vi } from "vitest";
import { EMPTY_CONFIGURATION, KINDS } from "@/lib/features/kinds";
import { applyEdits, type Edit, type Kind } from "./configuration";
import { parseDocument } from "./documents";
import { checkIntegrity } from "./integrity";

const created = (kind: Kind, input: { key: string; [field: string]: unknown }) =>
  ({ kind, key: input.key, before: null, after: parseDocument(KINDS, kind, input) }) as Edit;

const flag = (key: string, environments: object = {}) =>
  created("flag", {
    key,
    type: "boolean",
    variants: [
      { key: "on", value: true },
      { key: "off", value: false },
    ],
    defaultVariantKey: "off",
    environments,
  });
const needing = (key: string, dependsOn: string) => flag(key, { production: { dependsOn } });
const inSegments = (...keys: string[]) => keys.map((value) => ({ operator: "in_cohort", value }));

const BASE = applyEdits(
  EMPTY_CONFIGURATION,
  ["staging", "production"].map((key) => created("environment", { key })),
);
const check =
  (edits: Edit[], stored: Edit[] = []) =>
  () =>
    checkIntegrity(applyEdits(BASE, [...stored, ...edits]), edits);

test("a cycle is told from an edited document on it, not from one that only leads there", () => {
  expect(check([needing("outside", "b"), needing("a", "b")], [needing("b", "a")])).toThrow(
    expect.objectContaining({
      message: "This would make a cycle: a → b → a.",
      details: { kind: "flag", key: "a" },
      issues: [expect.objectContaining({ path: ["environments", "production", "dependsOn"] })],
    }),
  );
  expect(check([needing("self", "self")])).toThrow("self → self.");
});

test("cycles through segments and of groups are refused", () => {
  const rules = [{ variantKey: "on", conditions: inSegments("s") }];
  const conditions = [{ attribute: "f", operator: "flag_variant", value: "on" }];
  expect(check([created("segment", { key: "s", conditions })], [flag("f", { staging: { rules } })])).toThrow(
    "s → f → s.",
  );
  expect(
    check([created("group", { key: "x", parent: "y" }), created("group", { key: "y", parent: "x" })]),
  ).toThrow("x → y → x.");
});

test("two ways to one document, or opposite dependencies in two environments, are no cycle", () => {
  const segment = (key: string, ...inner: string[]) =>
    created("segment", { key, conditions: inSegments(...inner) });
  expect(check([segment("top", "left", "end"), segment("left", "end"), segment("end")])).not.toThrow();
  expect(check([needing("a", "b"), flag("b", { staging: { dependsOn: "a" } })])).not.toThrow();
});

test("a long chain costs a few look-ups for each flag", () => {
  const length = 500;
  const edits = [...Array.from({ length }, (_, i) => needing(`f${i}`, `f${i + 1}`)), flag(`f${length}`)];
  const configuration = applyEdits(BASE, edits);
  const lookUps = vi.spyOn(configuration.flag, "get");
  checkIntegrity(configuration, edits);
  expect(lookUps.mock.calls.length).toBeLessThan(10 * length);
});
