import { expect, it } from "vitest";
import { EMPTY_CONFIGURATION, KINDS } from "@/lib/features/kinds";
import { applyEdits, type Edit } from "@/lib/kernel/model/configuration";
import { parseDocument } from "@/lib/kernel/model/documents";
import { previewMoves } from "./moves";
import { groupRemoval, withLevel } from "./settings";

const inProduction = (level: string) => ({ environments: { production: { level } } });
const configuration = applyEdits(
  EMPTY_CONFIGURATION,
  (
    [
      ["group", { key: "storage", level: "ERROR" }],
      ["group", { key: "databases", parent: "storage", ...inProduction("WARN") }],
      ["logger", { key: "sql", group: "databases" }],
      ["logger", { key: "sql.pool", level: "FATAL" }],
      ["logger", { key: "cache", group: "storage" }],
      [
        "boost",
        {
          key: "b",
          logger: "sql.boosted",
          environment: "production",
          level: "TRACE",
          expiresAt: "2999-01-01T00:00:00Z",
        },
      ],
    ] as const
  ).map(([kind, input]) => ({ kind, key: input.key, after: parseDocument(KINDS, kind, input) })),
);
const LOGGERS = ["sql", "sql.engine", "sql.pool", "sql.boosted", "cache", "web"].map((key) => ({
  key,
  codeLevel: "INFO" as const,
}));

function preview(edits: Edit[]) {
  const { moved, held, unchanged } = previewMoves(configuration, edits, "production", LOGGERS);
  return {
    moved: moved.map(({ logger, after }) => `${logger} ${after.level}`),
    held: held.map(({ logger }) => logger),
    unchanged: unchanged.map(({ logger }) => logger),
  };
}

function setting(key: string, environment: string | null, level: "DEBUG" | "ERROR"): Edit[] {
  const before = configuration.group.get(key)!;
  return [{ kind: "group", key, before, after: withLevel(before, environment, level) }];
}

it("tells the loggers that move from those where something nearer, or a boost, wins", () => {
  expect(preview(setting("databases", "production", "DEBUG"))).toEqual({
    moved: ["sql DEBUG", "sql.engine DEBUG"],
    held: ["sql.pool", "sql.boosted"],
    unchanged: [],
  });
});

it("sees that an environment's level hides a new base level", () => {
  expect(preview(setting("databases", null, "DEBUG"))).toMatchObject({ moved: [], unchanged: [] });
});

it("does not call a logger held that only gets the same level from a new place", () => {
  expect(preview(setting("storage", "production", "ERROR"))).toMatchObject({
    moved: [],
    unchanged: ["cache"],
  });
});

it("returns the members of a deleted group to the code's level", () => {
  const edits = groupRemoval(configuration, configuration.group.get("databases")!);
  expect(preview(edits).moved).toEqual(["sql INFO", "sql.engine INFO"]);
});
