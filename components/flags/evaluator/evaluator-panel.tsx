"use client";

import { ExternalLink, UserSearch } from "lucide-react";
import { useDeferredValue, useMemo, useState, type ReactNode } from "react";
import { evaluatorLink } from "@/components/links/evaluator";
import { Button } from "@/components/ui/button";
import { ButtonLink } from "@/components/ui/link";
import { QueryView } from "@/components/ui/query-view";
import { sameJson, type Context } from "@/lib/base/json";
import type { CompiledSnapshot } from "@/lib/engine/compile/compile";
import { projectFlag, type Flag } from "@/lib/features/flags/model";
import { attributesInUse } from "./attributes-in-use";
import { ContextEditor } from "./context-editor";
import { ContextPicker } from "./context-picker";
import { FlagExplanation } from "./flag-explanation";
import { HeldContextNote } from "./held-context-note";
import { Simulation } from "./simulation";
import { columnName, FIRST_CONTEXT, newColumn } from "./use-columns";
import { useFlagEngine } from "./use-flag-engine";
import { useHeldContexts, type Lookup } from "./use-held-contexts";
import { VariantLabel } from "./variant-label";

interface EvaluatorPanelProps {
  /** The flag as it stands in the form. It may be incomplete. */
  draft: Flag;
  environment: string;
}

function withDraft(saved: CompiledSnapshot, draft: Flag, environment: string): CompiledSnapshot {
  const flag = projectFlag(draft, environment);
  // A form changes its values in place, and an engine needs them to stay as they were.
  return saved.patch(
    flag
      ? { put: { flags: [structuredClone(flag)] }, remove: {} }
      : { put: {}, remove: { flags: [draft.key] } },
  ).engine;
}

interface ComparisonProps {
  saved: CompiledSnapshot;
  drafted: CompiledSnapshot;
  flagKey: string;
  context: Context;
}

function Comparison({ saved, drafted, flagKey, context }: ComparisonProps): ReactNode {
  const [before, after] = [saved.evaluate(flagKey, context), drafted.evaluate(flagKey, context)];
  if (before.variantKey === after.variantKey && sameJson(before.value, after.value)) return null;
  return (
    <p className="rounded-lg bg-warning-soft px-3 py-2">
      The draft changes this. Until it is saved, this context gets{" "}
      <VariantLabel flag={saved.flags.get(flagKey)?.definition} variantKey={before.variantKey} />
    </p>
  );
}

function Panel({
  saved,
  draft: typedDraft,
  environment,
}: EvaluatorPanelProps & { saved: CompiledSnapshot }): ReactNode {
  const [column, setColumn] = useState(() => newColumn(FIRST_CONTEXT));
  const [lookup] = useHeldContexts(
    environment,
    useMemo(() => [column], [column]),
  ) as [Lookup];
  const { context } = lookup.evaluated;
  const draft = useDeferredValue(typedDraft);
  const drafted = useMemo(() => withDraft(saved, draft, environment), [saved, draft, environment]);
  const attributes = useMemo(() => {
    const flags =
      drafted.flags
        .get(draft.key)
        ?.flagsReached()
        .map(({ definition }) => definition) ?? [];
    return attributesInUse({ ...saved.content(), flags, loggers: [], groups: [], boosts: [] });
  }, [saved, drafted, draft.key]);

  return (
    <div className="flex flex-col gap-3">
      <ContextEditor
        key={column.id}
        label="Context"
        name={columnName(column, 0)}
        context={column.context}
        attributes={attributes}
        onChange={(next) => setColumn({ id: column.id, context: next })}
      >
        <HeldContextNote {...{ environment, column, lookup, attributes }} onChange={setColumn} />
      </ContextEditor>
      <div className="flex flex-wrap gap-2">
        <ContextPicker
          environment={environment}
          onPick={(picked) => setColumn(newColumn(picked))}
          trigger={
            <Button size="sm">
              <UserSearch />
              Pick a context
            </Button>
          }
        />
        <ButtonLink
          size="sm"
          variant="ghost"
          target="_blank"
          href={evaluatorLink({ environment, contexts: [column.context] })}
        >
          <ExternalLink />
          Open in the evaluator
        </ButtonLink>
      </div>
      <Comparison saved={saved} drafted={drafted} flagKey={draft.key} context={context} />
      <FlagExplanation engine={drafted} flagKey={draft.key} context={context} />
      <Simulation engine={drafted} flagKey={draft.key} context={context} />
    </div>
  );
}

/** Evaluates a flag's unsaved draft, among the environment's saved flags and segments. It has no heading of its own. */
export function EvaluatorPanel(props: EvaluatorPanelProps): ReactNode {
  const engine = useFlagEngine(props.draft, props.environment);
  return <QueryView query={engine}>{(loaded) => <Panel {...props} {...loaded} />}</QueryView>;
}
