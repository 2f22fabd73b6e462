"use client";

import { useMemo, useState, type ReactNode } from "react";
import { ImpactPreview } from "@/components/changes/impact/impact-preview";
import { useApproval } from "@/components/changes/use-approval";
import { useWrite } from "@/components/changes/use-write";
import { KeepingBanner } from "@/components/drafts/keeping-note";
import { mergingNothing } from "@/components/drafts/merging";
import { useDraft } from "@/components/drafts/use-draft";
import { AmountInput } from "@/components/forms/amount-input";
import { issuesUnder, messageAt } from "@/components/forms/issues";
import { variantOptions } from "@/components/forms/variant-options";
import { DialogForm } from "@/components/ui/dialog";
import { useEnvironments } from "@/components/ui/use-environment";
import { truncate } from "@/lib/base/text/format";
import { inEvaluationOrder } from "@/lib/engine/flags/rule";
import { describeRule, flagEnvironment, type Flag } from "@/lib/features/flags/model";
import { afterStep, describePlan, isHeldByKill, type Plan } from "@/lib/features/schedules/model";
import type { Edit } from "@/lib/kernel/model/configuration";
import { CommentField } from "../changes/comment-field";
import { useActions } from "../data/data-provider";
import { Banner } from "../ui/banner";
import { Checkbox } from "../ui/checkbox";
import { DateTimeField } from "../ui/date-time-field";
import { Field, FieldGroup } from "../ui/field";
import { SegmentedControl } from "../ui/segmented-control";
import { Select } from "../ui/select";
import { findIssues, newDraft, planOf, type ScheduleDraft } from "./draft";
import { RampSteps } from "./ramp-steps";

const MERGING = mergingNothing<ScheduleDraft>();

/** What would surprise later: a schedule that does not start, or that affects nobody. */
function Caveat({ flag, plan, place }: { flag: Flag; plan: Plan; place: string }): ReactNode {
  if (isHeldByKill(flag, plan))
    return <Banner tone="warning">The flag is killed in {place}, so this schedule starts paused.</Banner>;
  if (plan.field === "enabled" || flagEnvironment(flag, plan.environment).enabled) return null;
  return <Banner tone="warning">The flag is off in {place}, and this schedule does not turn it on.</Banner>;
}

interface ScheduleFormProps {
  /** As stored: a rule that is only in a draft cannot be scheduled. */
  flag: Flag;
  environment: string;
  /** The name under which the draft is kept. */
  subject: string;
  onDone: () => void;
}

export function ScheduleForm({ flag, environment, subject, onDone }: ScheduleFormProps): ReactNode {
  const place = useEnvironments().find(({ key }) => key === environment);
  const approval = useApproval({ verb: "createSchedule", input: { environment } });
  const create = useWrite(useActions().createScheduleAction, {
    success: (_schedule, plan) => `Scheduled: ${describePlan(plan as Plan)}`,
  });
  const [blank] = useState(() => newDraft(flag, environment));
  const form = useDraft({
    subject,
    stored: blank,
    merging: MERGING,
    loadCheck: () => (draft) => findIssues(planOf(draft, flag.key, environment)),
  });
  const { value, change, issues, error, pending, submit } = form;
  const plan = useMemo(() => planOf(value, flag.key, environment), [value, flag.key, environment]);
  const outcome = useMemo((): Edit[] => {
    const valid = findIssues({ ...plan, startsAt: undefined }).length === 0;
    return valid ? [{ kind: "flag", key: flag.key, before: flag, after: afterStep(flag, plan) }] : [];
  }, [flag, plan]);

  const { kind } = value;
  const rules = inEvaluationOrder(flagEnvironment(flag, environment).rules).map((rule, index) => ({
    value: rule.id,
    label: `${index + 1}. ${truncate(rule.description || describeRule(rule), 80)}`,
  }));
  const noRules = rules.length === 0;
  const valueError = messageAt(issues, "steps", 0);

  return (
    <DialogForm
      onSubmit={submit(async (draft) => {
        await create.run(planOf(draft, flag.key, environment), { comment: draft.comment });
        // The dialog may have gone meanwhile, leaving its draft in the browser.
        form.clear();
        onDone();
      })}
      submitLabel={approval.label("Schedule")}
      disabled={approval.asking}
      pending={pending}
      error={error}
    >
      <KeepingBanner draft={form} />
      <FieldGroup
        label={`In ${place?.name ?? environment}`}
        hint={noRules && "A percentage or a ramp needs a saved rule."}
      >
        <SegmentedControl
          aria-label="Kind of change"
          className="w-full"
          value={kind}
          onValueChange={(next) => change({ kind: next })}
          options={[
            { value: "enabled", label: "On or off" },
            { value: "percentage", label: "Percentage", disabled: noRules },
            { value: "ramp", label: "Ramp", disabled: noRules },
            { value: "default_variant", label: "Default" },
          ]}
        />
      </FieldGroup>
      {kind === "enabled" && (
        <Field label="Turn the flag">
          <Select
            options={["on", "off"]}
            value={value.enabled ? "on" : "off"}
            onValueChange={(state) => change({ enabled: state === "on" })}
          />
        </Field>
      )}
      {kind === "default_variant" && (
        <Field label="Everyone whom no rule matches gets" error={valueError}>
          <Select
            placeholder={`The safe value (${flag.defaultVariantKey})`}
            options={variantOptions(flag)}
            value={value.variant}
            onValueChange={(variant) => change({ variant })}
          />
        </Field>
      )}
      {plan.field === "percentage" && (
        <Field label="Rule" error={messageAt(issues, "ruleId")}>
          <Select options={rules} value={value.ruleId} onValueChange={(ruleId) => change({ ruleId })} />
        </Field>
      )}
      {kind === "percentage" && (
        <Field label="New percentage" error={valueError}>
          <AmountInput value={value.percentage} onValueChange={(percentage) => change({ percentage })} />
        </Field>
      )}
      {kind === "ramp" && (
        <>
          <RampSteps
            steps={value.steps}
            onChange={(steps) => change({ steps })}
            issues={issuesUnder(issues, "steps")}
          />
          <Field inline label={approval.waitsIn.length > 0 ? "Start on approval" : "Start now"}>
            <Checkbox
              checked={value.startsNow}
              onCheckedChange={(now) => change({ startsNow: now === true })}
            />
          </Field>
        </>
      )}
      {plan.startsAt !== undefined && (
        <DateTimeField
          label="Time"
          value={value.startsAt}
          onValueChange={(startsAt) => change({ startsAt })}
          error={messageAt(issues, "startsAt")}
        />
      )}
      <Caveat flag={flag} plan={plan} place={place?.name ?? environment} />
      <ImpactPreview edits={outcome} environment={environment} />
      <CommentField value={value.comment} onValueChange={(comment) => change({ comment })} />
    </DialogForm>
  );
}
