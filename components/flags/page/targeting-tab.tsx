"use client";

import type { ReactNode } from "react";
import { issuesUnder, messageAt } from "@/components/forms/issues";
import { variantOptions } from "@/components/forms/variant-options";
import { onDemand } from "@/components/ui/on-demand";
import { useEnvironment } from "@/components/ui/use-environment";
import { flagEnvironment, type FlagEnvironment } from "@/lib/features/flags/model";
import { FlagSchedules } from "../../schedules/flag-schedules";
import { Card, Section } from "../../ui/card";
import { Field } from "../../ui/field";
import { Select } from "../../ui/select";
import { WhenInView } from "../../ui/when-in-view";
import { RuleList } from "../rules/rule-list";
import { Prerequisites } from "./prerequisites";
import { StatusCard } from "./status-card";
import type { TabProps } from "./use-flag-draft";

const EvaluatorPanel = onDemand(async () => (await import("../evaluator/evaluator-panel")).EvaluatorPanel);

export function TargetingTab({ editing, disabled }: TabProps): ReactNode {
  const { flag, stored } = editing;
  const environment = useEnvironment().key;
  const setting = flagEnvironment(flag, environment);
  const issues = issuesUnder(editing.issues, "environments", environment);

  function change(changes: Partial<FlagEnvironment>): void {
    editing.change({
      ...flag,
      environments: { ...flag.environments, [environment]: { ...setting, ...changes } },
    });
  }

  return (
    <div className="grid items-start gap-6 xl:grid-cols-[minmax(0,1fr)_21rem]">
      <div className="flex min-w-0 flex-col gap-6">
        <StatusCard
          editing={editing}
          onEnabledChange={(enabled) => change({ enabled })}
          disabled={disabled}
        />
        <Section title="Before the rules">
          <Card className="p-4">
            <Prerequisites
              flagKey={flag.key}
              setting={setting}
              onChange={change}
              issues={issues}
              disabled={disabled}
            />
          </Card>
        </Section>
        <Section
          title="Rules"
          description="Tried from the top. The first that matches decides; whoever is outside its percentage goes on to the next."
        >
          <RuleList
            key={environment}
            flag={flag}
            stored={stored}
            environment={environment}
            onChange={(rules) => change({ rules })}
            issues={issuesUnder(issues, "rules")}
            disabled={disabled}
          />

          <Card className="px-4 py-3">
            <Field
              label="Everyone else gets"
              className="*:flex-row *:flex-wrap *:items-center *:gap-x-3"
              error={messageAt(issues, "defaultVariantKey")}
            >
              <Select
                className="w-56"
                placeholder={`The safe value (${flag.defaultVariantKey})`}
                options={variantOptions(flag)}
                disabled={disabled}
                value={setting.defaultVariantKey ?? ""}
                onValueChange={(key) => change({ defaultVariantKey: key || null })}
              />
            </Field>
          </Card>
        </Section>
        <FlagSchedules key={environment} flagKey={stored.key} environment={environment} />
      </div>
      <div className="flex min-w-0 flex-col gap-6">
        <Section title="Try it" description="What one person gets, your draft included.">
          <WhenInView>
            <EvaluatorPanel draft={flag} environment={environment} />
          </WhenInView>
        </Section>
      </div>
    </div>
  );
}
