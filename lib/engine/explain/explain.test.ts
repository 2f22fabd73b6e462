import fc from "fast-check";
import { expect, test } from "vitest";
import {
  anyContent,
  anyContext,
  anyLevelQuery,
  FLAG_KEYS,
  LOGGER_NAMES,
  SEEDED,
} from "@/test/engine/arbitraries";
import { boost, engineOf, flag, group, inSegment, logger, rule, segment, when } from "@/test/engine/builders";
import { explainFlag } from "./explain-flag";
import { explainLevel } from "./explain-level";
import type { RuleTrace } from "./explanation";

/** What a reader would conclude from the details that are shown. */
function readsAsServing({ match, rollout, split }: RuleTrace) {
  const outcomes = [...match.conditions, ...(match.logic ? [match.logic] : [])].map(({ verdict }) => verdict);
  const failed = outcomes.find((verdict) => verdict !== true);
  if (failed !== undefined) return failed === null;
  const inside = !rollout || rollout.percentage === 100 || (rollout.bucket ?? 100) < rollout.percentage;
  return inside && (!split || split.bucket !== null);
}

test("a flag's explanation ends in the fast result, and its details bear that result out", () => {
  const reasons = new Set<string>();
  fc.assert(
    fc.property(anyContent, anyContext, (content, context) => {
      const engine = engineOf(content);
      for (const key of FLAG_KEYS) {
        const { steps, result } = explainFlag(engine, key, context);
        reasons.add(result.reason);
        expect(result).toBe(engine.evaluate(key, context));
        expect(steps.map(({ status }) => status).join(" ")).toMatch(/^(passed )*decided( not_reached)*$/);
        for (const step of steps) {
          if (step.kind !== "rule" || step.status === "not_reached") continue;
          expect(readsAsServing(step)).toBe(step.status === "decided");
          if (step.ruleId !== result.ruleId || !step.split) continue;
          const { bucket, slices } = step.split;
          expect(slices.find(({ from, to }) => from <= bucket! && bucket! < to)).toMatchObject({
            variantKey: result.variantKey,
            chosen: true,
          });
        }
      }
    }),
    { ...SEEDED, numRuns: 500 },
  );
  expect(reasons.size).toBe(9);
});

test("a level's explanation ends in the fast result, and marks the one link and boost that won", () => {
  fc.assert(
    fc.property(anyContent, anyLevelQuery, (content, query) => {
      const engine = engineOf(content);
      for (const name of LOGGER_NAMES) {
        const { chain, fallback, boosts, result } = explainLevel(engine, name, query);
        const settings = [...chain.flatMap((link) => link.settings), fallback];
        const first = settings.find(({ match }) => !match || match.verdict === true)!;
        expect(result).toEqual(engine.levelFor(name, query));
        expect(settings.filter(({ won }) => won)).toEqual([first]);
        expect((boosts.find(({ won }) => won) ?? first).level).toBe(result.level);
      }
    }),
    SEEDED,
  );
});

test("shows the actual value beside each condition, also inside a segment", () => {
  const engine = engineOf({
    segments: [segment("paying", when("user.plan", "in", ["pro", "team"]))],
    flags: [
      flag("f", {
        rules: [
          rule({ conditions: [inSegment("paying"), when("user.age", "gt", 17)], rolloutPercentage: 25 }),
        ],
      }),
    ],
  });
  expect(explainFlag(engine, "f", { user: { key: "u1", plan: "free", age: 30 } }).steps).toMatchObject([
    { kind: "kill_switch", status: "passed" },
    { kind: "enabled", status: "passed" },
    {
      status: "passed",
      match: {
        conditions: [
          { verdict: false, segment: { conditions: [{ actual: "free", verdict: false }] } },
          { actual: 30, verdict: true },
        ],
      },
      rollout: { id: "u1", percentage: 25, bucket: expect.any(Number) },
    },
    { kind: "default", status: "decided" },
  ]);
});

test("shows a logger's whole chain", () => {
  const engine = engineOf({
    loggers: [logger("sql", { group: "databases" })],
    groups: [group("databases", { environmentLevel: "WARN" })],
    boosts: [boost({ group: "databases" })],
  });
  expect(explainLevel(engine, "SQL/engine")).toMatchObject({
    chain: [
      { key: "sql.engine" },
      { key: "sql" },
      { key: "databases", settings: [{ level: "WARN", won: true }] },
      { key: "root" },
    ],
    boosts: [{ level: "DEBUG", won: true }],
  });
});
