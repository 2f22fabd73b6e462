"use client";

import { useState, type ReactNode } from "react";
import { ConditionSentence } from "@/components/conditions/condition-sentence";
import { Button } from "@/components/ui/button";
import { Card, Section } from "@/components/ui/card";
import { EnvironmentBadge } from "@/components/ui/environment-badge";
import { capitalise, formatCount } from "@/lib/base/text/format";
import type { Edit } from "@/lib/kernel/model/configuration";
import { FlagRules } from "./flag-rules";
import { Unabridged } from "./unabridged";

const AT_ONCE = 5;

interface Part {
  edit: Edit;
  /** A segment is the same in all of them. */
  environment: string | null;
}

function partsOf(edit: Edit, environments: readonly string[]): Part[] {
  if (!edit.after) return [];
  if (edit.kind === "segment") return [{ edit, environment: null }];
  const hasRules = (key: string): boolean =>
    edit.kind === "flag" ||
    ((edit.kind === "logger" || edit.kind === "group") &&
      Boolean(edit.after?.environments[key]?.rules?.length));
  return environments.filter(hasRules).map((environment) => ({ edit, environment }));
}

function Rules({ edit, environment }: Part): ReactNode {
  if (!edit.after) return null;
  if (edit.kind === "segment") {
    const { conditions, logic } = edit.after;
    return (
      <li className="flex flex-col gap-1 text-muted">
        <p>
          {conditions.length > 0 || logic !== undefined ? "Matches if " : "Matches nobody"}
          <ConditionSentence conditions={conditions} />
          {logic !== undefined && `${conditions.length > 0 ? " and " : ""}its JSON Logic holds`}
        </p>
        <Unabridged conditions={conditions} logic={logic} />
      </li>
    );
  }
  if (environment === null) return null;
  if (edit.kind === "flag")
    return <FlagRules before={edit.before} after={edit.after} environment={environment} />;
  if (edit.kind !== "logger" && edit.kind !== "group") return null;
  return edit.after.environments[environment]?.rules?.map(({ conditions, level }, index) => (
    <li key={index} className="flex flex-col gap-1 text-muted">
      <p>
        If <ConditionSentence conditions={conditions} />: log at{" "}
        <span className="font-medium text-fg">{level}</span>
      </p>
      <Unabridged conditions={conditions} />
    </li>
  ));
}

interface WholeRulesProps {
  edits: readonly Edit[];
  environments: readonly string[];
}

/** "Raised the rollout to 50%" does not say for whom, so an approver also sees every rule as the request leaves it. */
export function WholeRules({ edits, environments }: WholeRulesProps): ReactNode {
  const [shown, setShown] = useState(AT_ONCE);
  const parts = edits.flatMap((edit) => partsOf(edit, environments));
  if (parts.length === 0) return null;
  return (
    <Section title="Rules after the change">
      {parts.slice(0, shown).map(({ edit, environment }) => (
        <Card key={`${edit.kind} ${edit.key} ${environment}`}>
          <div className="flex flex-wrap items-center gap-2 border-b px-3 py-2">
            <p className="text-xs wrap-anywhere text-muted">
              {capitalise(edit.kind)} <span className="font-mono text-fg">{edit.key}</span>
            </p>
            {environment && <EnvironmentBadge environment={environment} />}
          </div>
          <ol className="divide-y *:px-3 *:py-2.5">
            <Rules edit={edit} environment={environment} />
          </ol>
        </Card>
      ))}
      {parts.length > shown && (
        <Button variant="ghost" size="sm" className="self-start" onClick={() => setShown(shown * 4)}>
          Show more rules ({formatCount(parts.length - shown)} left)
        </Button>
      )}
    </Section>
  );
}
