import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { anyContent, anyLevelQuery, LOGGER_NAMES, SEEDED } from "@/test/engine/arbitraries";
import { boost, engineOf, flagWhen, group, logger, NOW_MS, when } from "@/test/engine/builders";
import { LEVELS } from "../level";

const isAcme = when("account.key", "eq", "acme");
const ACME = { account: { key: "acme" } };

describe("the configured level", () => {
  test("is the first that is set along the chain", () => {
    const loggers = [
      logger("a.b.c", { group: "child" }),
      logger("a.b"),
      logger("a", { group: "other" }),
      logger("root"),
    ];
    const groups = [group("child", { parent: "parent" }), group("parent"), group("other")];
    const [abc, ab, a, root] = loggers;
    const [child, parent, other] = groups;
    expect(engineOf({ loggers, groups }).levelFor("A/b:C")).toEqual({
      level: "INFO",
      source: { kind: "default", key: null, setting: null },
    });

    for (const link of [abc!, child!, parent!, ab!, a!, other!, root!].reverse()) {
      const source = { kind: "parent" in link ? "group" : "logger", key: link.key };
      const resolve = () =>
        engineOf(structuredClone({ loggers, groups })).levelFor("A/b:C", { context: ACME });
      link.level = "WARN";
      expect(resolve()).toEqual({ level: "WARN", source: { ...source, setting: "base" } });
      link.environmentLevel = "ERROR";
      expect(resolve()).toEqual({ level: "ERROR", source: { ...source, setting: "environment" } });
      link.rules = [
        { conditions: [when("x", "is_set")], level: "FATAL" },
        { conditions: [isAcme], level: "TRACE" },
        { conditions: [isAcme], level: "DEBUG" },
      ];
      expect(resolve()).toEqual({ level: "TRACE", source: { ...source, setting: "rule" } });
    }
  });

  test("falls back to the code's level only for an unmanaged logger", () => {
    const engine = engineOf({
      loggers: [logger("managed", { group: "g" }), logger("app", { level: "ERROR" })],
      groups: [group("g", { parent: "g" })],
    });
    const levels = ["other", "managed", "app.payments", "apple"].map(
      (name) => engine.levelFor(name, { codeLevel: "WARN" }).level,
    );
    expect(levels).toEqual(["WARN", "INFO", "ERROR", "WARN"]);
  });
});

describe("a boost", () => {
  const boosted = (engine: ReturnType<typeof engineOf>, names: string[]) =>
    names.filter((name) => engine.levelFor(name).source.kind === "boost");

  test("covers a logger's descendants, even those with a setting, but for its exceptions", () => {
    const engine = engineOf({
      loggers: [logger("a.b", { environmentLevel: "SILENT" })],
      boosts: [boost({ logger: "a", except: ["a.noisy"] })],
    });
    expect(boosted(engine, ["a", "a.b", "a.noisy", "a.noisy.x", "a.noisyish", "ab", "root"])).toEqual([
      "a",
      "a.b",
      "a.noisyish",
    ]);
    expect(boosted(engineOf({ boosts: [boost({ logger: "root" })] }), ["x.y"])).toEqual(["x.y"]);
  });

  test("covers a group's subgroups, their members and the members' descendants", () => {
    const engine = engineOf({
      loggers: [logger("sql", { group: "databases" }), logger("sql.pool", { group: "other" })],
      groups: [group("databases", { parent: "storage" }), group("storage"), group("other")],
      boosts: [boost({ group: "storage" })],
    });
    expect(boosted(engine, ["sql", "sql.pool.x", "storage", "http"])).toEqual(["sql", "sql.pool.x"]);
  });

  test("ends by the clock, and the code's level comes back", () => {
    let now = NOW_MS;
    const engine = engineOf({ boosts: [boost({ logger: "a" })] }, () => now);
    expect(engine.levelFor("a", { codeLevel: "WARN" }).level).toBe("DEBUG");
    now = engine.nextBoostExpiry()!;
    expect(now).toBe(NOW_MS + 3_600_000);
    expect(engine.levelFor("a", { codeLevel: "WARN" }).level).toBe("WARN");
    expect(engine.nextBoostExpiry()).toBeNull();
  });

  test("may be for one service, or for those who get a variant", () => {
    const engine = engineOf({
      flags: [flagWhen("new-checkout", isAcme)],
      boosts: [
        boost({ logger: "a", service: "checkout", conditions: [when("new-checkout", "flag_variant", "on")] }),
      ],
    });
    expect(engine.planLevel("a", { service: "search" })).toMatchObject({
      mostVerbose: "INFO",
      forContext: null,
    });
    const plan = engine.planLevel("a", { service: "checkout" });
    expect(plan).toMatchObject({ level: "INFO", mostVerbose: "DEBUG" });
    expect([ACME, {}].map((context) => plan.forContext!(context).level)).toEqual(["DEBUG", "INFO"]);
  });
});

test("a plan gives what levelFor does, within its bound, and boosts never make a logger quieter", () => {
  fc.assert(
    fc.property(anyContent, anyLevelQuery, (content, query) => {
      const [engine, unboosted] = [engineOf(content), engineOf({ ...content, boosts: [] })];
      for (const name of LOGGER_NAMES) {
        const result = engine.levelFor(name, query);
        const { level, source, mostVerbose, forContext } = engine.planLevel(name, query);
        expect(forContext?.(query.context) ?? { level, source }).toEqual(result);
        expect(LEVELS.indexOf(mostVerbose)).toBeLessThanOrEqual(LEVELS.indexOf(result.level));
        expect(LEVELS.indexOf(result.level)).toBeLessThanOrEqual(
          LEVELS.indexOf(unboosted.levelFor(name, query).level),
        );
      }
    }),
    SEEDED,
  );
});
