"use client";

import { CopyPlus } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useEnvironment, useEnvironments } from "@/components/ui/use-environment";
import { sameJson } from "@/lib/base/json";
import { inEvaluationOrder } from "@/lib/engine/flags/rule";
import { flagEnvironment, type Flag, type FlagEnvironment } from "@/lib/features/flags/model";
import { Badge, Dot } from "../../ui/badge";
import { Banner } from "../../ui/banner";
import { Button } from "../../ui/button";
import { Section } from "../../ui/card";
import { cn } from "../../ui/cn";
import { Code } from "../../ui/code-block";
import { Table, TBody, Td, Th, THead } from "../../ui/table";
import { RuleSentence } from "../rules/rule-sentence";
import { VariantChip } from "../variant-chip";
import { CopyEnvironment } from "./copy-environment";
import type { TabProps } from "./use-flag-draft";

interface Aspect {
  label: string;
  /** What two environments must share to count as alike. */
  compared: (setting: FlagEnvironment, flag: Flag) => unknown;
  show: (setting: FlagEnvironment, flag: Flag) => ReactNode;
}

const NONE = <span className="text-muted">None</span>;

function reference(label: string, field: "dependsOn" | "holdoutId"): Aspect {
  return {
    label,
    compared: (setting) => setting[field],
    show: (setting) => (setting[field] ? <Code>{setting[field]}</Code> : NONE),
  };
}

const ASPECTS: Aspect[] = [
  {
    label: "State",
    compared: ({ enabled, killSwitch }) => (killSwitch ? "killed" : enabled),
    show: ({ enabled, killSwitch }) =>
      killSwitch ? (
        <Badge tone="danger">Killed</Badge>
      ) : (
        <Badge tone={enabled ? "success" : "neutral"}>{enabled ? "On" : "Off"}</Badge>
      ),
  },
  reference("Depends on", "dependsOn"),
  reference("Holdout", "holdoutId"),
  {
    label: "Rules",
    compared: ({ rules }) =>
      inEvaluationOrder(rules).map(
        ({ id, priority, description, rolloutSeed, rolloutPercentage = 100, ...rule }) => [
          rule,
          rolloutPercentage,
        ],
      ),
    show: ({ rules }, flag) =>
      rules.length === 0 ? (
        NONE
      ) : (
        <ol className="flex list-decimal flex-col gap-1.5 pl-5 marker:text-muted">
          {inEvaluationOrder(rules).map((rule) => (
            <li key={rule.id}>
              <RuleSentence flag={flag} rule={rule} />
            </li>
          ))}
        </ol>
      ),
  },
  {
    label: "Everyone else",
    compared: (setting, flag) => setting.defaultVariantKey ?? flag.defaultVariantKey,
    show: (setting, flag) => (
      <VariantChip flag={flag} variantKey={setting.defaultVariantKey ?? flag.defaultVariantKey} />
    ),
  },
];

export function CompareTab({ editing: { stored: flag, draft }, disabled }: TabProps): ReactNode {
  const environments = useEnvironments();
  const current = useEnvironment();
  const [copying, setCopying] = useState<{ from: string; initialTarget: string } | null>(null);
  const canCopy = !disabled && environments.length > 1;

  function copyFrom(from: string, index: number): void {
    const next = environments[index + 1] ?? environments[index - 1];
    if (next) setCopying({ from, initialTarget: next.key });
  }

  return (
    <Section title="Environments side by side" description={`What differs from ${current.name} is marked.`}>
      {draft.length > 0 && (
        <Banner>This shows what is saved. Save or discard your draft before you copy.</Banner>
      )}
      <Table aria-label="Environments side by side">
        <THead>
          <Td className="h-9 w-32" />
          {environments.map(({ key, name, color }, index) => (
            <Th
              key={key}
              className="min-w-56 border-l py-1.5"
              style={{ width: `${100 / environments.length}%` }}
            >
              <div className="flex items-center gap-2 text-sm text-fg">
                <Dot color={color} />
                <span className="grow">{name}</span>
                {canCopy && (
                  <Button
                    size="sm"
                    variant="ghost"
                    aria-label={`Copy from ${name}`}
                    disabled={draft.length > 0}
                    onClick={() => copyFrom(key, index)}
                  >
                    <CopyPlus />
                    Copy
                  </Button>
                )}
              </div>
            </Th>
          ))}
        </THead>
        <TBody>
          {ASPECTS.map(({ label, compared, show }) => (
            <tr key={label} className="*:py-3 *:align-top">
              <Th scope="row" className="leading-5">
                {label}
              </Th>
              {environments.map(({ key }) => {
                const setting = flagEnvironment(flag, key);
                const differs = !sameJson(
                  compared(setting, flag),
                  compared(flagEnvironment(flag, current.key), flag),
                );
                return (
                  <Td key={key} className={cn("border-l", differs && "bg-warning-soft/60")}>
                    {differs && (
                      <span className="float-right ml-2 text-xs/5 font-medium text-warning">Differs</span>
                    )}
                    {show(setting, flag)}
                  </Td>
                );
              })}
            </tr>
          ))}
        </TBody>
      </Table>
      {copying && <CopyEnvironment flag={flag} {...copying} onClose={() => setCopying(null)} />}
    </Section>
  );
}
