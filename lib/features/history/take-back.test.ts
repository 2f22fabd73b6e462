import fc from "fast-check";
import { expect, test } from "vitest";
import { flagSchema } from "@/lib/features/flags/model/flag";
import { KINDS } from "@/lib/features/kinds";
import { loggerSchema } from "@/lib/features/levels/model/schema";
import type { Edit } from "@/lib/kernel/model/configuration";
import { overlaps, touchedBy, takeBack } from "./take-back";

const flag = (fields: object) =>
  flagSchema.parse({
    key: "f",
    type: "boolean",
    variants: [{ key: "off", value: false }],
    defaultVariantKey: "off",
    ...fields,
  });
const logger = (environments: object) => loggerSchema.parse({ key: "app", name: "app", environments });
const flagEdit = (before: any, after: any): Edit => ({ kind: "flag", key: "f", before, after });

test("only the fields that the edit changed are set back", () => {
  const edit = flagEdit(flag({}), flag({ environments: { production: { enabled: true } } }));
  const now = {
    name: "Renamed",
    environments: { production: { enabled: true, holdoutId: "h" }, staging: { enabled: true } },
  };
  expect(takeBack(KINDS, edit, flag(now))).toEqual(
    flag({ name: "Renamed", environments: { production: { holdoutId: "h" }, staging: { enabled: true } } }),
  );
});

test("with nothing in between, taking back gives the earlier document", () => {
  const settings = fc.record({ enabled: fc.boolean(), dependsOn: fc.constantFrom(null, "a", "b") });
  const flags = fc
    .record({
      name: fc.constantFrom("", "x"),
      environments: fc.record({ production: settings, staging: settings }),
    })
    .map(flag);
  fc.assert(
    fc.property(flags, flags, (before, after) => {
      expect(takeBack(KINDS, flagEdit(before, after), after)).toEqual(before);
    }),
    { seed: 7 },
  );
});

test("undoing a logger's first setting keeps what was set elsewhere since", () => {
  const after = logger({ production: { level: "DEBUG" } });
  const edit: Edit = { kind: "logger", key: "app", before: null, after };
  expect(touchedBy(KINDS, edit)).toEqual(["production"]);
  expect(takeBack(KINDS, edit, after)).toBeNull();
  expect(
    takeBack(KINDS, edit, logger({ production: { level: "DEBUG" }, staging: { level: "WARN" } })),
  ).toEqual(logger({ production: {}, staging: { level: "WARN" } }));
});

test("edits to different environments do not overlap, and a deletion overlaps any", () => {
  const on = (environment: string) =>
    touchedBy(KINDS, flagEdit(flag({}), flag({ environments: { [environment]: { enabled: true } } })));
  expect(overlaps(on("production"), on("staging"))).toBe(false);
  expect(overlaps(on("production"), on("production"))).toBe(true);
  expect(overlaps(on("production"), touchedBy(KINDS, flagEdit(flag({}), null)))).toBe(true);
});
