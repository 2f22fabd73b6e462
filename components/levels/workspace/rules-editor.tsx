"use client";

import { zodResolver } from "@hookform/resolvers/zod";
import { Plus } from "lucide-react";
import { useEffect, useEffectEvent, useState, type ReactNode } from "react";
import { useFieldArray, useForm, useWatch, type Resolver } from "react-hook-form";
import { MovesPreview } from "@/components/changes/impact/moves-preview";
import { SaveDialog } from "@/components/changes/save-dialog";
import { useWrite } from "@/components/changes/use-write";
import { useActions } from "@/components/data/data-provider";
import { useViewer } from "@/components/data/use-viewer";
import { issuesFromErrors, issuesUnder } from "@/components/forms/issues";
import { Banner } from "@/components/ui/banner";
import { Button } from "@/components/ui/button";
import { useListFocus } from "@/components/ui/use-list-focus";
import { useUnsavedWarning } from "@/components/ui/use-unsaved-warning";
import { useWarnings } from "@/components/warnings/use-warnings";
import { sameJson } from "@/lib/base/json";
import type { LevelRule } from "@/lib/engine/snapshot/rule-schema";
import { conditionsRuleSet } from "@/lib/features/flags/model";
import {
  describeLevelRule,
  levelSettingSchema,
  settingIn,
  withLevel,
  withSetting,
  type LevelTarget,
  type Logger,
  type LogGroup,
} from "@/lib/features/levels/model";
import type { Edit } from "@/lib/kernel/model/configuration";
import { RuleCard } from "./rule-card";
import { useWorkspace } from "./workspace";

type Values = { rules: LevelRule[] };

const resolver = zodResolver(levelSettingSchema.pick({ rules: true })) as Resolver<Values>;
const NEW_RULE: LevelRule = { conditions: [{ attribute: "", operator: "in" }], level: "DEBUG" };

/** The standing rules of a logger or group in the chosen environment. */
export function RulesEditor({
  target,
  document,
}: {
  target: LevelTarget;
  document: Logger | LogGroup;
}): ReactNode {
  const { environment } = useWorkspace().model;
  const { canEdit } = useViewer();
  const stored = settingIn(document, environment).rules;
  const [confirming, setConfirming] = useState<LevelRule[] | null>(null);
  const save = useWrite(useActions().setLevelRulesAction, { success: `Saved the rules of ${target.key}` });

  const { control, handleSubmit, reset, setValue, formState } = useForm<Values>({
    resolver,
    defaultValues: { rules: stored },
  });
  const { fields, insert, remove, move } = useFieldArray({ control, name: "rules" });
  const draft = useWatch({ control, name: "rules" });
  const seen = formState.defaultValues?.rules as LevelRule[];
  const dirty = !sameJson(draft, seen);
  const overtaken = dirty && !save.pending && !sameJson(stored, seen);
  const issues = issuesFromErrors(formState.errors.rules);
  const warnings = useWarnings(conditionsRuleSet({ ...target, environment }, draft));
  useUnsavedWarning(dirty, ["env", "open"]);

  // Follows the stored rules only as they arrive: right after a save they lag behind the form.
  const follow = useEffectEvent(() => dirty || reset({ rules: stored }));
  const storedText = JSON.stringify(stored);
  useEffect(() => void follow(), [storedText]);

  const editTo = (after: Logger | LogGroup): Edit[] => [{ ...target, before: document, after } as Edit];
  const changed = confirming?.findIndex((rule) => !stored.some((old) => sameJson(old, rule))) ?? -1;
  const previewed = confirming?.[changed];

  const focus = useListFocus(fields.length);

  function add(): void {
    const forEveryone = draft.findIndex(({ conditions }) => conditions.length === 0);
    const index = forEveryone === -1 ? fields.length : forEveryone;
    focus.follow(index);
    insert(index, NEW_RULE, { shouldFocus: false });
  }
  function removeAt(index: number): void {
    focus.follow(index);
    remove(index);
  }
  async function confirm(rules: LevelRule[], comment: string): Promise<void> {
    const { receipt } = await save.run({ ...target, environment, rules, seen }, { comment });
    reset({ rules: receipt.changeRequestId ? stored : rules });
  }

  return (
    <form
      {...focus.list}
      onSubmit={handleSubmit(({ rules }) => setConfirming(rules))}
      className="flex flex-col gap-3"
    >
      <p className="text-muted">
        A rule gives some requests in {environment} a level of their own, for good: DEBUG for staff, say. The
        first that matches wins; everyone else gets the usual level.
      </p>
      {overtaken && (
        <Banner
          tone="warning"
          role="alert"
          title="Someone else has changed these rules"
          action={
            <>
              <Button size="sm" onClick={() => reset({ rules: stored })}>
                Use theirs
              </Button>
              <Button size="sm" onClick={() => reset({ rules: stored }, { keepValues: true })}>
                Keep mine
              </Button>
            </>
          }
        >
          {stored.length === 0
            ? "They removed them all."
            : stored.map((rule, index) => <p key={index}>{describeLevelRule(rule)}</p>)}
        </Banner>
      )}
      {fields.map((field, index) => {
        const rule = draft[index] ?? field;
        return (
          <RuleCard
            key={field.id}
            {...{ rule, index, environment }}
            count={fields.length}
            issues={issuesUnder(issues, index, "conditions")}
            warnings={warnings.filter((warning) => warning.rule?.position === index + 1)}
            disabled={!canEdit}
            onChange={(part) =>
              setValue(`rules.${index}`, { ...rule, ...part }, { shouldValidate: formState.isSubmitted })
            }
            onMove={(to) => move(index, to)}
            onRemove={() => removeAt(index)}
          />
        );
      })}
      {!canEdit && fields.length === 0 && <p>There are none.</p>}
      {canEdit && (
        <div className="flex flex-wrap gap-2">
          <Button className="mr-auto" {...focus.adder} onClick={add}>
            <Plus />
            Add rule
          </Button>
          {dirty && <Button onClick={() => reset({ rules: stored })}>Discard</Button>}
          {dirty && (
            <Button type="submit" variant="primary" disabled={overtaken}>
              Save rules
            </Button>
          )}
        </div>
      )}
      {confirming && (
        <SaveDialog
          open
          onOpenChange={() => setConfirming(null)}
          edits={editTo(withSetting(document, environment, { rules: confirming }))}
          onConfirm={(comment) => confirm(confirming, comment)}
        >
          {previewed && (
            <MovesPreview
              caption={`For a request that matches rule ${changed + 1}`}
              environment={environment}
              edits={editTo(withLevel(document, environment, previewed.level))}
            />
          )}
        </SaveDialog>
      )}
    </form>
  );
}
