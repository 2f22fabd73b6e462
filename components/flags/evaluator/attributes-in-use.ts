import { isGuard } from "@/lib/engine/bucketing/guard";
import { OPERATOR_INFO } from "@/lib/engine/conditions/operators";
import { NOW } from "@/lib/engine/context/attribute";
import { conditionValues } from "@/lib/engine/describe/condition";
import type { SnapshotContent } from "@/lib/engine/snapshot/snapshot";

/** Attribute paths, each with some of the values that conditions compare it to. */
export type AttributesInUse = ReadonlyMap<string, ReadonlySet<string>>;

const MOST_VALUES = 50;

/** What is worth putting in a context: the attributes that the configuration really reads. */
export function attributesInUse(content: SnapshotContent): AttributesInUse {
  const attributes = new Map([["user.key", new Set<string>()]]);
  const note = (attribute: string): Set<string> => {
    const values = attributes.get(attribute) ?? new Set();
    attributes.set(attribute, values);
    return values;
  };

  const flagRules = content.flags.flatMap(({ rules }) => rules);
  const levelRules = [...content.loggers, ...content.groups].flatMap(({ rules }) => rules);
  for (const { conditions } of [...flagRules, ...levelRules, ...content.segments, ...content.boosts]) {
    for (const condition of conditions) {
      if (isGuard(condition)) continue;
      const { attribute, value: shape } = OPERATOR_INFO[condition.operator];
      if (attribute !== "path" || condition.attribute === NOW || condition.attribute === "") continue;
      const values = note(condition.attribute);
      if (shape !== "scalar" && shape !== "list") continue;
      for (const value of conditionValues(condition).slice(0, MOST_VALUES - values.size))
        values.add(String(value));
    }
  }
  for (const { stickyBy } of [...flagRules, ...content.holdouts]) if (stickyBy) note(stickyBy);
  for (const { bucketing } of flagRules)
    if (bucketing) note(bucketing.kind === "unleash" ? "userId" : "targetingKey");
  for (const { service } of content.boosts)
    if (service && note("service.key").size < MOST_VALUES) note("service.key").add(service);
  return attributes;
}
