"use client";

import { zodResolver } from "@hookform/resolvers/zod";
import { Plus } from "lucide-react";
import { useEffect, useEffectEvent, useState, type ReactNode } from "react";
import { useFieldArray, useForm, useWatch, type Resolver } from "react-hook-form";
import type { Edit } from "@/lib/core/config/configuration";
import { describeLevelRule } from "@/lib/core/describe";
import { sameJson } from "@/lib/core/json";
import { settingIn, withLevel, withSetting, type LevelTarget } from "@/lib/core/loggers/settings";
import { levelSettingSchema, type LevelRule, type Logger, type LogGroup } from "@/lib/core/schema/logging";
import { SaveDialog } from "../changes/save-dialog";
import { issuesFromErrors, issuesUnder } from "../conditions/issues";
import { useActions } from "../data/data-provider";
import { useWrite } from "../data/use-write";
import { useViewer } from "../shell/use-viewer";
import { Banner } from "../ui/banner";
import { Button } from "../ui/button";
import { useUnsavedWarning } from "../ui/use-unsaved-warning";
import { MovesPreview } from "./moves-preview";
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
  const save = useWrite(useActions().loggers.setRules, { success: `Saved the rules of ${target.key}` });

  const { control, handleSubmit, reset, setValue, formState } = useForm<Values>({
    resolver,
    defaultValues: { rules: stored },
  });
  const { fields, append, remove, move } = useFieldArray({ control, name: "rules" });
  const draft = useWatch({ control, name: "rules" });
  const seen = formState.defaultValues?.rules as LevelRule[];
  const dirty = !sameJson(draft, seen);
  const overtaken = dirty && !save.pending && !sameJson(stored, seen);
  const issues = issuesFromErrors(formState.errors.rules);
  useUnsavedWarning(dirty, ["env", "open"]);

  // Follows the stored rules only as they arrive: right after a save they lag behind the form.
  const follow = useEffectEvent(() => dirty || reset({ rules: stored }));
  const storedText = JSON.stringify(stored);
  useEffect(() => void follow(), [storedText]);

  const editTo = (after: Logger | LogGroup): Edit[] => [{ ...target, before: document, after } as Edit];
  const changed = confirming?.findIndex((rule) => !stored.some((old) => sameJson(old, rule))) ?? -1;
  const previewed = confirming?.[changed];

  async function confirm(rules: LevelRule[], comment: string): Promise<void> {
    const { receipt } = await save.run({ ...target, environment, rules, seen }, { comment });
    reset({ rules: receipt.changeRequestId ? stored : rules });
  }

  return (
    <form onSubmit={handleSubmit(({ rules }) => setConfirming(rules))} className="flex flex-col gap-3">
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
            disabled={!canEdit}
            onChange={(part) =>
              setValue(`rules.${index}`, { ...rule, ...part }, { shouldValidate: formState.isSubmitted })
            }
            onMove={(to) => move(index, to)}
            onRemove={() => remove(index)}
          />
        );
      })}
      {!canEdit && fields.length === 0 && <p>There are none.</p>}
      {canEdit && (
        <div className="flex flex-wrap gap-2">
          <Button className="mr-auto" onClick={() => append(NEW_RULE)}>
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
