"use client";

import { zodResolver } from "@hookform/resolvers/zod";
import { keepPreviousData } from "@tanstack/react-query";
import { SlidersHorizontal, Zap } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Controller, useForm, useWatch } from "react-hook-form";
import { useWrite } from "@/components/changes/use-write";
import { ConditionBuilder } from "@/components/conditions/condition-builder";
import { useActions } from "@/components/data/data-provider";
import { showOnForm } from "@/components/data/failure";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { issuesFromErrors } from "@/components/forms/issues";
import { Button } from "@/components/ui/button";
import { Combobox } from "@/components/ui/combobox";
import { describeDuration } from "@/components/ui/describe-duration";
import { DialogCancel } from "@/components/ui/dialog";
import { Field, FieldGroup, FormError } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { DialogFooter } from "@/components/ui/modal";
import { SegmentedControl } from "@/components/ui/segmented-control";
import { Select } from "@/components/ui/select";
import { TokenInput } from "@/components/ui/token-input";
import { useEnvironment, useEnvironments } from "@/components/ui/use-environment";
import { ConditionWarnings } from "@/components/warnings/condition-warnings";
import { LIMITS } from "@/lib/base/limits";
import type { Condition } from "@/lib/engine/conditions/condition";
import { normaliseLoggerName } from "@/lib/engine/level";
import type { InstanceView } from "@/lib/features/insight";
import {
  BOOST_LEVELS,
  boostInputSchema,
  DEFAULT_BOOST_SECONDS,
  type LevelTarget,
} from "@/lib/features/levels/model";
import { DurationField } from "./duration-field";
import { InstanceField } from "./instance-field";
import { ReachNote } from "./reach-note";
import { TargetName } from "./target-name";
import { TargetPicker } from "./target-picker";

const FIELDS = [
  "environment",
  "durationSeconds",
  "service",
  "instance",
  "conditions",
  "except",
  "reason",
] as const;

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
  const [instance, setInstance] = useState(presets.instance);
  const shownEnvironment = useEnvironment().key;
  const { control, register, handleSubmit, setError, setValue, formState } = useForm({
    resolver: zodResolver(boostInputSchema),
    defaultValues: {
      environment: presets.instance?.environment ?? shownEnvironment,
      level: "DEBUG",
      durationSeconds: DEFAULT_BOOST_SECONDS,
      service: presets.service || null,
      conditions: [...conditions],
      except: [],
      reason: "",
    },
  });
  const { errors, isSubmitting, isSubmitted } = formState;
  const [environment, level, seconds, typedService, except] = useWatch({
    control,
    name: ["environment", "level", "durationSeconds", "service", "except"],
  });
  const service = typedService?.trim() || null;
  const subject = target && { [target.kind]: target.key };
  const { data: reach } = useDashboardQuery(
    "boosts.reach",
    { ...subject, environment, level, service: instance?.service ?? service, except },
    { enabled: Boolean(target), placeholderData: keepPreviousData },
  );
  // While a new target's reach is being read, the former's stands in for it.
  const spelling =
    reach?.spelling && normaliseLoggerName(reach.spelling) === target?.key ? reach.spelling : null;
  const duration = describeDuration(seconds || 0);
  const start = useWrite(useActions().startBoostAction, {
    success: `Boosted ${spelling ?? target?.key} to ${level} for ${duration}`,
  });

  if (!target) return <TargetPicker onPick={setTarget} />;

  const submit = handleSubmit((values) =>
    start
      .run({ ...values, ...subject, instance: instance?.instanceId })
      .then(onStarted, (error: unknown) => showOnForm(error, setError, FIELDS)),
  );

  return (
    <form onSubmit={submit} className="flex flex-col gap-4">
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
          service={instance?.service ?? service}
          oneInstance={Boolean(instance)}
        />
      </div>
      <div className="grid gap-4 sm:grid-cols-2">
        <Field label="Environment" error={errors.environment}>
          <Select
            options={environments.map(({ key, name }) => ({ value: key, label: name }))}
            {...register("environment")}
          />
        </Field>
        <FieldGroup label="Level">
          <SegmentedControl
            aria-label="Level"
            options={BOOST_LEVELS}
            value={level}
            onValueChange={(chosen) => setValue("level", chosen)}
            className="w-full"
          />
        </FieldGroup>
      </div>
      <DurationField
        value={seconds ?? 0}
        onChange={(chosen) => setValue("durationSeconds", chosen, { shouldValidate: isSubmitted })}
        error={errors.durationSeconds}
      />
      <Field label="Reason" optional error={errors.reason}>
        <Input
          {...register("reason")}
          maxLength={LIMITS.descriptionLength}
          placeholder="Shown to everyone while it runs"
          autoComplete="off"
        />
      </Field>
      {narrowed ? (
        <>
          <div className="grid gap-4 sm:grid-cols-2">
            <Field label="Only in the service" optional error={errors.service}>
              <Combobox
                mono
                placeholder={instance?.service ?? "Every service"}
                suggestions={reach?.services ?? []}
                value={typedService ?? ""}
                onValueChange={(text) => setValue("service", text.trim() ? text : null)}
              />
            </Field>
            <Field label="Leave alone" optional error={issuesFromErrors(errors.except)[0]}>
              <TokenInput
                mono
                placeholder="No logger"
                suggestions={reach?.covered}
                value={except ?? []}
                onValueChange={(names) => setValue("except", names)}
              />
            </Field>
          </div>
          <InstanceField
            environment={environment}
            service={service}
            value={instance}
            onChange={setInstance}
            error={errors.instance}
          />
          <FieldGroup label="Only for" optional>
            <Controller
              control={control}
              name="conditions"
              render={({ field }) => (
                <>
                  <ConditionBuilder
                    value={field.value as Condition[]}
                    onChange={field.onChange}
                    environment={environment}
                    issues={issuesFromErrors(errors.conditions)}
                    empty="Everyone. Add a condition, such as one account.key, to raise only that customer’s requests."
                  />
                  <ConditionWarnings
                    of={{ kind: "boost", key: "", environment }}
                    conditions={field.value as Condition[]}
                    onChange={field.onChange}
                  />
                </>
              )}
            />
          </FieldGroup>
        </>
      ) : (
        <Button
          variant="ghost"
          size="sm"
          className="-my-1 -ml-2 self-start"
          onClick={() => setNarrowed(true)}
        >
          <SlidersHorizontal />
          Only one service, instance or customer
        </Button>
      )}
      <FormError error={errors.root} />
      <DialogFooter className="sticky -bottom-5 -mx-5 -mb-5 border-t bg-raised px-5 py-3 sm:rounded-b-xl">
        <DialogCancel />
        <Button autoFocus type="submit" variant="primary" loading={isSubmitting} className="max-sm:grow">
          {!isSubmitting && <Zap />}
          Boost{seconds ? ` for ${duration}` : ""}
        </Button>
      </DialogFooter>
    </form>
  );
}
