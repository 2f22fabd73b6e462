import type { Flag } from "./flag";
import { flagEnvironment, mapSettings } from "./flag-environment";
import { withRuleIds } from "./rule-ids";

/**
 * A rule that is written without the field `bucketing` keeps the stored rule's: a program from before that field
 * would otherwise move people. One that means to drop it writes `null`, which arrives here as a field with no value.
 */
export function keepBucketing(environments: Flag["environments"], stored: Flag): Flag["environments"] {
  return mapSettings({ environments }, (setting, key) => {
    const storedRules = flagEnvironment(stored, key).rules;
    const rules = withRuleIds(setting.rules, storedRules).map((rule) => ({
      bucketing: storedRules.find(({ id }) => id === rule.id)?.bucketing,
      ...rule,
    }));
    return { ...setting, rules };
  });
}
