"use client";

import type { ReactNode } from "react";
import { issuesUnder, messageAt } from "@/components/forms/issues";
import { variantOptions } from "@/components/forms/variant-options";
import { WarningNotes } from "@/components/warnings/warning-notes";
import { splitEvenly } from "@/lib/features/flags/model";
import { ConditionBuilder } from "../../conditions/condition-builder";
import { Field } from "../../ui/field";
import { Select } from "../../ui/select";
import { OfferNewSegment } from "../segments/new-segment";
import { ImportedBuckets } from "./imported-buckets";
import { RolloutField } from "./rollout-field";
import type { RuleEditorProps } from "./rule-editor-props";
import { RuleOptions } from "./rule-options";
import { WeightsField } from "./weights-field";

/** No variant can have this key. */
const SPLIT = "*split";

export function RuleEditor(props: RuleEditorProps): ReactNode {
  const { flag, environment, rule, saved, onChange, issues, warnings, disabled } = props;

  function serve(choice: string): void {
    if (choice !== SPLIT) return onChange({ ...rule, variantKey: choice, variantWeights: undefined });
    const variantWeights = saved?.variantWeights ?? splitEvenly(flag.variants.map(({ key }) => key));
    onChange({ ...rule, variantKey: undefined, variantWeights });
  }

  return (
    <div className="@container flex flex-col gap-4 border-t p-3 sm:p-4">
      <OfferNewSegment>
        <ConditionBuilder
          value={rule.conditions}
          onChange={(conditions) => onChange({ ...rule, conditions })}
          environment={environment}
          issues={issuesUnder(issues, "conditions")}
          empty={rule.logic === undefined && "With no conditions, this rule is for everyone who reaches it."}
          disabled={disabled}
        />
      </OfferNewSegment>
      <WarningNotes
        warnings={warnings}
        conditions={rule.conditions}
        onChange={(conditions) => onChange({ ...rule, conditions })}
        disabled={disabled}
        className="-mt-2"
      />
      <div className="grid gap-4 @lg:grid-cols-[minmax(0,2fr)_minmax(0,3fr)]">
        <Field label="Serve" error={messageAt(issues, "variantKey")}>
          <Select
            options={[...variantOptions(flag), { value: SPLIT, label: "A split between variants" }]}
            disabled={disabled}
            value={rule.variantKey ?? SPLIT}
            onValueChange={serve}
          />
        </Field>
        <RolloutField
          value={rule.rolloutPercentage ?? 100}
          onChange={(rolloutPercentage) => onChange({ ...rule, rolloutPercentage })}
          wholeOnly={rule.bucketing?.kind === "unleash"}
          error={messageAt(issues, "rolloutPercentage")}
          disabled={disabled}
        />
      </div>
      {rule.variantWeights && (
        <WeightsField
          flag={flag}
          value={rule.variantWeights}
          onChange={(variantWeights) => onChange({ ...rule, variantWeights })}
          issues={issuesUnder(issues, "variantWeights")}
          disabled={disabled}
        />
      )}
      <ImportedBuckets {...props} />
      <RuleOptions {...props} />
    </div>
  );
}
