"use client";

import { keepPreviousData } from "@tanstack/react-query";
import { SlidersHorizontal, Zap } from "lucide-react";
import { lazy, Suspense, useState, type ReactNode } from "react";
import { useWrite } from "@/components/changes/use-write";
import { ConditionSentence } from "@/components/conditions/condition-sentence";
import { useActions } from "@/components/data/data-provider";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { messageAt } from "@/components/forms/issues";
import { NOT_LOADED, useSchemaForm, type Check } from "@/components/forms/use-schema-form";
import { Banner } from "@/components/ui/banner";
import { Button } from "@/components/ui/button";
import { describeDuration } from "@/components/ui/describe-duration";
import { DialogCancel } from "@/components/ui/dialog";
import { Field, FieldGroup, FormError } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { DialogFooter } from "@/components/ui/modal";
import { SegmentedControl } from "@/components/ui/segmented-control";
import { Select } from "@/components/ui/select";
import { SkeletonRows } from "@/components/ui/skeleton";
import { useEnvironment, useEnvironments } from "@/components/ui/use-environment";
import { LIMITS } from "@/lib/base/limits";
import type { Condition } from "@/lib/engine/conditions/condition";
import { normaliseLoggerName } from "@/lib/engine/level";
import type { InstanceView } from "@/lib/features/insight";
import { BOOST_LEVELS, DEFAULT_BOOST_SECONDS, type LevelTarget } from "@/lib/features/levels/model";
import { inputOf, type BoostDraft } from "./boost-draft";
import { CustomerField, useCustomerChoice } from "./customer-field";
import { DurationField } from "./duration-field";
import type { NarrowingFieldsProps } from "./narrowing-fields";
import { ReachNote } from "./reach-note";
import { TargetName } from "./target-name";
import { TargetPicker } from "./target-picker";

/** Without the narrowing fields, a boost does not wait for the schema's code: the server names a bad field too. */
const LEAVE_TO_SERVER: Check<BoostDraft> = () => [];

function NotLoaded({ form: { value } }: NarrowingFieldsProps): ReactNode {
  return (
    <Banner tone="warning">
      {NOT_LOADED}
      {value.conditions.length > 0 && (
        <p>
          The boost applies only if <ConditionSentence conditions={value.conditions} />.
        </p>
      )}
    </Banner>
  );
}

/** It brings the condition editor and the schema, which most boosts never need. */
const loadNarrowing = () =>
  import("./narrowing-fields").catch(() => ({ NarrowingFields: NotLoaded, checkBoost: LEAVE_TO_SERVER }));

const NarrowingFields = lazy(async () => ({ default: (await loadNarrowing()).NarrowingFields }));

export interface BoostPresets {
  /** Without one, the dialog first asks what to boost. */
  target?: LevelTarget;
  /** Limits the boost to these contexts, such as those that get one variant of a flag. */
  conditions?: readonly Condition[];
  service?: string;
  instance?: InstanceView;
}

type BoostFormProps = BoostPresets & { onStarted: () => void };

export function BoostForm({ conditions = [], onStarted, ...presets }: BoostFormProps): ReactNode {
  const environments = useEnvironments();
  const [target, setTarget] = useState<LevelTarget | undefined>(presets.target);
  const [narrowed, setNarrowed] = useState(
    conditions.length > 0 || Boolean(presets.service || presets.instance),
  );
  const shownEnvironment = useEnvironment().key;
  const form = useSchemaForm<BoostDraft>({
    initial: {
      environment: presets.instance?.environment ?? shownEnvironment,
      level: "DEBUG",
      durationSeconds: DEFAULT_BOOST_SECONDS,
      service: presets.service || null,
      instance: presets.instance,
      conditions: [...conditions],
      except: [],
      reason: "",
    },
    // An objection to a field that is not shown becomes the form's error.
    fields: narrowed ? undefined : { environment: true, durationSeconds: true, reason: true },
    loadCheck: async () => (narrowed ? (await loadNarrowing()).checkBoost : LEAVE_TO_SERVER),
  });
  const { value, change, issues, pending } = form;
  const { environment, level, durationSeconds, instance, except } = value;
  const customer = useCustomerChoice(environment);
  const service = instance?.service ?? (value.service?.trim() || null);
  const subject = target && { [target.kind]: target.key };
  const { data: reach } = useDashboardQuery(
    "boosts.reach",
    { ...subject, environment, level, service, except },
    { enabled: Boolean(target), placeholderData: keepPreviousData },
  );
  // While a new target's reach is being read, the former's stands in for it.
  const spelling =
    reach?.spelling && normaliseLoggerName(reach.spelling) === target?.key ? reach.spelling : null;
  const duration = describeDuration(durationSeconds);
  const start = useWrite(useActions().startBoostAction, {
    success: `Boosted ${spelling ?? target?.key} to ${level} for ${duration}`,
  });

  if (!target) return <TargetPicker onPick={setTarget} />;

  const submit = form.submit(async (draft) => {
    // The customer's condition comes last, so that an issue's index still names one of the editor's rows.
    const all = [...draft.conditions, ...(await customer.conditions())];
    await start.run({ ...inputOf(draft), ...subject, conditions: all });
    onStarted();
  });

  return (
    <form noValidate onSubmit={submit} className="flex flex-col gap-4">
      <div className="flex flex-col gap-0.5 rounded-lg border bg-canvas px-3 pt-1.5 pb-2.5">
        <div className="flex items-center justify-between gap-2">
          <TargetName target={target} spelling={spelling} className="text-[14px] font-medium" />
          <Button size="sm" variant="ghost" className="-mr-1.5" onClick={() => setTarget(undefined)}>
            Change
          </Button>
        </div>
        <ReachNote
          reach={reach}
          level={level}
          environment={environment}
          service={service}
          oneInstance={Boolean(instance)}
        />
      </div>
      <CustomerField choice={customer} />
      <div className="grid gap-4 sm:grid-cols-2">
        <Field label="Environment" error={messageAt(issues, "environment")}>
          <Select
            options={environments.map(({ key, name }) => ({ value: key, label: name }))}
            value={environment}
            onValueChange={(chosen) => change({ environment: chosen })}
          />
        </Field>
        <FieldGroup label="Level">
          <SegmentedControl
            aria-label="Level"
            options={BOOST_LEVELS}
            value={level}
            onValueChange={(chosen) => change({ level: chosen })}
            className="w-full"
          />
        </FieldGroup>
      </div>
      <DurationField
        value={durationSeconds}
        onChange={(chosen) => change({ durationSeconds: chosen })}
        error={messageAt(issues, "durationSeconds")}
      />
      <Field label="Reason" optional error={messageAt(issues, "reason")}>
        <Input
          value={value.reason}
          onChange={(event) => change({ reason: event.target.value })}
          maxLength={LIMITS.descriptionLength}
          placeholder="Shown to everyone while it runs"
          autoComplete="off"
        />
      </Field>
      {narrowed ? (
        <Suspense fallback={<SkeletonRows />}>
          <NarrowingFields form={form} reach={reach} />
        </Suspense>
      ) : (
        <Button
          variant="ghost"
          size="sm"
          className="-my-1 -ml-2 self-start"
          onClick={() => setNarrowed(true)}
        >
          <SlidersHorizontal />
          Only one service, instance or condition
        </Button>
      )}
      <FormError error={form.error} />
      <DialogFooter className="sticky -bottom-5 -mx-5 -mb-5 border-t bg-raised px-5 py-3 sm:rounded-b-xl">
        <DialogCancel />
        <Button autoFocus type="submit" variant="primary" loading={pending} className="max-sm:grow">
          {!pending && <Zap />}
          Boost{durationSeconds ? ` for ${duration}` : ""}
        </Button>
      </DialogFooter>
    </form>
  );
}
