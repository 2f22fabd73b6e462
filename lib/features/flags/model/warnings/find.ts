import { LIMITS } from "@/lib/base/limits";
import { formatCount } from "@/lib/base/text/format";
import { withConditionsToServe } from "@/lib/engine/conditions/trim";
import { MOST_COMPARISONS } from "../impact/impact";
import type { Segment } from "../segment";
import { findUnreachableRules } from "../unreachable";
import { attributesRead } from "./attributes-read";
import type { Reported } from "./reported";
import type { CheckedRule, RuleSet } from "./rule-sets";
import { SampleMatcher } from "./sample-match";
import type { RuleWarning } from "./warning";

export interface Surroundings {
  /** By environment, and under null for all of them together. Where one is missing, nothing was reported. */
  reported: ReadonlyMap<string | null, Reported>;
  segments: ReadonlyMap<string, Segment>;
  /** Whether another saved document has a rule that reads the attribute. */
  isReadElsewhere(attribute: string, set: RuleSet): Promise<boolean>;
  /** Awaited between steps, so that a server can go on answering. */
  pause?: () => Promise<void> | undefined;
}

type Finding = Pick<RuleWarning, "code" | "message" | "attribute" | "suggestion">;

const IDLE = {
  off: "The flag is off, so nobody gets this until it is turned on.",
  killed: "The flag is killed, so nobody gets this until the kill switch is released.",
};

/** By the index of the rule. */
async function shadowed({ rules }: RuleSet, goOn: () => Promise<boolean>): Promise<Map<number, Finding>> {
  const served = rules.map((rule, index) => withConditionsToServe({ ...rule, id: "", priority: -index }));
  const findings = new Map<number, Finding>();
  const splits = rules.some(({ variantWeights }) => variantWeights);
  const underSplits = splits ? await findUnreachableRules(served, { givenAnId: true, goOn }) : [];
  for (const { index, byIndex } of underSplits) {
    const id = rules[byIndex]?.stickyBy ?? "an id";
    const message = `Rule ${byIndex + 1} already splits everyone this rule could match, so only a context without ${id} gets here. Move it above rule ${byIndex + 1}.`;
    findings.set(index, { code: "shadowed", message });
  }
  for (const { index, byIndex } of await findUnreachableRules(served, { goOn })) {
    const message = `This rule is unreachable: rule ${byIndex + 1} already takes everyone it could match.`;
    findings.set(index, { code: "shadowed", message });
  }
  return findings;
}

async function unknownAttributes(
  rule: CheckedRule,
  reported: Reported,
  isReadElsewhere: (attribute: string) => Promise<boolean>,
  pause: Surroundings["pause"],
): Promise<Finding[]> {
  const findings = new Map<string, Finding>();
  for (const read of attributesRead(rule)) {
    await pause?.();
    if (reported.mayBeSent(read)) continue;
    const { attribute } = read;
    const suggestion = reported.nearest(attribute);
    // A private attribute is never reported. One that other rules rely on is taken for such.
    if (!suggestion && (read.unfinished || (await isReadElsewhere(attribute)))) continue;
    const advice = suggestion
      ? `Did you mean ${suggestion}?`
      : "Unless it is private or new, check its name.";
    const message = `No service has recently reported "${attribute}". ${advice}`;
    findings.set(attribute, {
      code: "unknown_attribute",
      attribute,
      ...(suggestion && { suggestion }),
      message,
    });
  }
  return [...findings.values()];
}

function noMatch({ kind }: RuleSet, { contexts }: Reported): Finding {
  const subject = kind === "segment" || kind === "boost" ? kind : "rule";
  const message = `This ${subject} matches none of the ${formatCount(contexts.length)} recently seen contexts.`;
  return { code: "no_match", message };
}

function placed(
  { kind, key, environment, rules }: RuleSet,
  index: number | null,
  found: Finding,
): RuleWarning {
  const isWhole = index === null || kind === "segment" || kind === "boost";
  const rule = isWhole ? null : { position: index + 1, id: rules[index]?.id ?? null };
  return { kind, key, environment, rule, ...found };
}

/** Asked before each comparison: it pauses, and says whether one more is allowed. */
function createBudget(pause: Surroundings["pause"]): () => Promise<boolean> {
  let comparisons = 0;
  return async () => {
    await pause?.();
    return ++comparisons <= MOST_COMPARISONS;
  };
}

/** The likely mistakes in some rules. Where what is known cannot tell, it says nothing. */
export async function findWarnings(
  sets: readonly RuleSet[],
  { reported: everywhere, segments, isReadElsewhere, pause }: Surroundings,
): Promise<RuleWarning[]> {
  const warnings: RuleWarning[] = [];
  const matchers = new Map<Reported, SampleMatcher>();
  const withRules = createBudget(pause);
  const withContexts = createBudget(pause);

  async function againstReports(set: RuleSet, rule: CheckedRule): Promise<Finding[]> {
    const reported = everywhere.get(set.environment);
    if (!reported || reported.isEmpty || rule.untouched) return [];
    const unknown = await unknownAttributes(
      rule,
      reported,
      (attribute) => isReadElsewhere(attribute, set),
      pause,
    );
    if (unknown.length > 0) return unknown;
    const matcher = matchers.get(reported) ?? new SampleMatcher(reported, segments);
    matchers.set(reported, matcher);
    return (await matcher.matchesNobody(rule, withContexts)) ? [noMatch(set, reported)] : [];
  }

  for (const set of sets) {
    if (warnings.length >= LIMITS.warningsPerChange) break;
    if (set.idle) warnings.push(placed(set, null, { code: "flag_off", message: IDLE[set.idle] }));
    const hidden = await shadowed(set, withRules);
    for (const [index, rule] of set.rules.entries()) {
      if (warnings.length >= LIMITS.warningsPerChange) break;
      await pause?.();
      const findings = [hidden.get(index) ?? [], await againstReports(set, rule)].flat();
      warnings.push(...findings.map((finding) => placed(set, index, finding)));
    }
  }
  return warnings.slice(0, LIMITS.warningsPerChange);
}
