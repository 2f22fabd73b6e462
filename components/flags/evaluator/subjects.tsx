import type { ReactNode } from "react";
import { describeReason, describeSource } from "@/components/conditions/wording";
import { LevelBadge } from "@/components/ui/badge";
import type { Context } from "@/lib/base/json";
import type { CompiledSnapshot } from "@/lib/engine/compile/compile";
import { asText } from "@/lib/engine/conditions/coerce";
import { readPath } from "@/lib/engine/context/attribute";
import type { WarningListener } from "@/lib/engine/context/warnings";
import type { LevelQuery } from "@/lib/engine/types";
import type { CodeLevel } from "@/lib/features/levels";
import { FlagExplanation } from "./flag-explanation";
import { LevelExplanation } from "./level-explanation";
import { Simulation } from "./simulation";
import { VariantLabel } from "./variant-label";

/** What the matrix has a row for: the flags, or the loggers. */
export interface Subjects {
  noun: "flag" | "logger";
  keys: string[];
  /** What people see of a key. */
  label(key: string): string;
  /** The variant's key, or the level. */
  answer(key: string, context: Context, onWarning?: WarningListener): string | null;
  cell(key: string, context: Context): { badge: ReactNode; why: string };
  explanation(key: string, context: Context): ReactNode;
}

export function flagSubjects(engine: CompiledSnapshot): Subjects {
  return {
    noun: "flag",
    keys: [...engine.flags.keys()].sort(),
    label: (key) => key,
    answer: (key, context, onWarning) => engine.evaluate(key, context, undefined, onWarning).variantKey,
    cell(key, context) {
      const result = engine.evaluate(key, context);
      const flag = engine.flags.get(key)?.definition;
      return {
        badge: <VariantLabel flag={flag} variantKey={result.variantKey} />,
        why: describeReason(result, flag),
      };
    },
    explanation: (key, context) => (
      <>
        <FlagExplanation engine={engine} flagKey={key} context={context} />
        {engine.flags.has(key) && <Simulation engine={engine} flagKey={key} context={context} />}
      </>
    ),
  };
}

export function loggerSubjects(engine: CompiledSnapshot, reported: readonly CodeLevel[]): Subjects {
  const reports = new Map<string, CodeLevel[]>();
  for (const report of reported) reports.set(report.logger, [...(reports.get(report.logger) ?? []), report]);
  const { loggers, boosts } = engine.content();
  const names = [
    ...reports.keys(),
    ...loggers.map(({ key }) => key),
    ...boosts.flatMap(({ logger }) => logger ?? []),
  ];

  /** The context's service says whose code counts. Without one, the code's level counts where all services agree. */
  function queryFor(logger: string, context: Context): LevelQuery {
    const service = asText(readPath(context, "service.key")) ?? undefined;
    const relevant = (reports.get(logger) ?? []).filter((report) => !service || report.service === service);
    const [codeLevel, disagreeing] = new Set(relevant.map(({ level }) => level));
    return { context, service, codeLevel: disagreeing === undefined ? codeLevel : null };
  }

  return {
    noun: "logger",
    keys: [...new Set(names)].sort(),
    label: (key) => reports.get(key)?.find(({ spelling }) => spelling)?.spelling ?? key,
    answer: (key, context, onWarning) => engine.levelFor(key, { ...queryFor(key, context), onWarning }).level,
    cell(key, context) {
      const { level, source } = engine.levelFor(key, queryFor(key, context));
      return { badge: <LevelBadge level={level} />, why: describeSource(source, key) };
    },
    explanation: (key, context) => (
      <LevelExplanation engine={engine} logger={key} query={queryFor(key, context)} />
    ),
  };
}
