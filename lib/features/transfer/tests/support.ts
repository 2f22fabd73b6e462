import { compileSnapshot } from "@/lib/engine/compile/compile";
import { EMPTY_CONFIGURATION, KINDS } from "@/lib/features/kinds";
import { applyEdits, type Configuration } from "@/lib/kernel/model/configuration";
import { parseDocument } from "@/lib/kernel/model/documents";
import { projectSnapshot } from "@/lib/kernel/model/project";
import { planImport } from "../model/plan";
import type { ImportOptions } from "../model/types";

export const FRESH = applyEdits(
  EMPTY_CONFIGURATION,
  ["development", "staging", "production"].map((key, position) => ({
    kind: "environment" as const,
    key,
    after: parseDocument(KINDS, "environment", { key, position }),
  })),
);

/** Imports a file, given as text or as data, with no server. */
export function imported(file: unknown, options: ImportOptions = {}, base: Configuration = FRESH) {
  const plan = planImport(typeof file === "string" ? file : JSON.stringify(file), base, options);
  const configuration = applyEdits(base, plan.edits);
  return {
    ...plan,
    configuration,
    flag: (key: string) => configuration.flag.get(key)!,
    engine: (environment = "development") => compileSnapshot(projectSnapshot(configuration, environment)),
    losses: (key: string) =>
      plan.notes.filter((note) => note.flag === key && note.effect !== "info").map((note) => note.message),
  };
}

/** Ids of many lengths, with one, two, three and four bytes to a character, at every place in a block of the hash. */
export const IDS = Array.from({ length: 240 }, (_, index) =>
  ["user-#", "#", "é#", "#ü", "ユーザー#", "#語", "#長長", "a😀#", "#😀", "Ωμέγα#@example.com", "#x高"][
    index % 11
  ]!.replace("#", String(index * 37)),
);

export const SAMPLE = {
  dimmer: 1,
  environments: ["production", "qa"],
  segments: [
    { key: "staff", conditions: [{ attribute: "user.email", operator: "ends_with", value: "@example.com" }] },
  ],
  holdouts: [{ key: "q3", percentage: 0 }],
  flags: [
    {
      key: "checkout",
      name: "Caisse rapide 東京",
      description: "Two lines:\nthe second ends in a space ",
      type: "boolean",
      variants: [
        { key: "on", value: true },
        { key: "off", value: false },
      ],
      defaultVariantKey: "off",
      environments: {
        qa: { enabled: true, defaultVariantKey: "on" },
        production: {
          enabled: true,
          holdoutId: "q3",
          rules: [
            {
              id: "staff",
              priority: 20,
              conditions: [{ operator: "in_cohort", value: "staff" }],
              variantKey: "on",
            },
            { id: "007", priority: 10, rolloutPercentage: 25, variantKey: "on" },
          ],
        },
      },
    },
    {
      key: "limits",
      type: "json",
      variants: [
        { key: "small", value: { z: null, a: [], name: "", enabled: false, at: "2030-01-01", no: "1.10" } },
      ],
      defaultVariantKey: "small",
    },
  ],
  groups: [{ key: "databases", environments: { production: { level: "WARN" } } }],
  loggers: [{ key: "app.db", group: "databases", level: "INFO" }],
};
