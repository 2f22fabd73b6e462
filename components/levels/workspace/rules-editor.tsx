"use client";

import { Plus } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import { MovesPreview } from "@/components/changes/impact/moves-preview";
import { useLevelsModel } from "@/components/changes/impact/use-levels-model";
import { useWrite } from "@/components/changes/use-write";
import { useActions } from "@/components/data/data-provider";
import { useViewer } from "@/components/data/use-viewer";
import { mergingByField } from "@/components/drafts/merging";
import { SaveBar } from "@/components/drafts/save-bar";
import { useDraft } from "@/components/drafts/use-draft";
import { findSchemaIssues } from "@/components/forms/check";
import { issuesUnder } from "@/components/forms/issues";
import { Button } from "@/components/ui/button";
import { useListFocus } from "@/components/ui/use-list-focus";
import { setUrlParams } from "@/components/ui/use-url-state";
import { useWarnings } from "@/components/warnings/use-warnings";
import { sameJson } from "@/lib/base/json";
import type { LevelRule } from "@/lib/engine/snapshot/rule-schema";
import { conditionsRuleSet } from "@/lib/features/flags/model";
import {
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

const schema = levelSettingSchema.pick({ rules: true });
const BY_FIELD = mergingByField<Values>();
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
  const { refetch } = useLevelsModel(environment);
  const save = useWrite(useActions().setLevelRulesAction, { success: `Saved the rules of ${target.key}` });
  const stored = useMemo(() => ({ rules: settingIn(document, environment).rules }), [document, environment]);
  const draft = useDraft({
    subject: `${target.kind}/${target.key}/${environment}`,
    stored,
    merging: BY_FIELD,
    loadCheck: () => (value) => findSchemaIssues(schema, value),
    reveal: () => setUrlParams({ tab: "rules" }),
    lostWith: ["env", "open"],
  });
  const { rules } = draft.value;
  const warnings = useWarnings(conditionsRuleSet({ ...target, environment }, rules));
  const focus = useListFocus(rules.length);

  // A level rule has no id. These keep a card's focus and its half-typed text with it when it moves.
  const [moved, setMoved] = useState<number[]>([]);
  const ids = rules.map((_rule, index) => moved[index] ?? Math.max(-1, ...moved) + 1 + index - moved.length);
  function rearrange(arrange: <Item>(items: Item[], added: Item) => Item[]): void {
    setMoved(arrange(ids, Math.max(-1, ...ids) + 1));
    draft.set({ rules: arrange(rules, NEW_RULE) });
  }
  function add(): void {
    const forEveryone = rules.findIndex(({ conditions }) => conditions.length === 0);
    const index = forEveryone === -1 ? rules.length : forEveryone;
    focus.follow(index);
    rearrange((items, added) => items.toSpliced(index, 0, added));
  }
  function remove(index: number): void {
    focus.follow(index);
    rearrange((items) => items.toSpliced(index, 1));
  }

  function preview(wanted: Values): ReactNode {
    const index = wanted.rules.findIndex((rule) => !stored.rules.some((old) => sameJson(old, rule)));
    const rule = wanted.rules[index];
    if (!rule) return null;
    const edit = { ...target, before: document, after: withLevel(document, environment, rule.level) } as Edit;
    return (
      <MovesPreview
        caption={`For a request that matches rule ${index + 1}`}
        environment={environment}
        edits={[edit]}
      />
    );
  }

  return (
    <form
      {...focus.list}
      noValidate
      onSubmit={(event) => event.preventDefault()}
      className="flex flex-col gap-3"
    >
      <p className="text-muted">
        A rule gives some requests in {environment} a level of their own, for good: DEBUG for staff, say. The
        first that matches wins; everyone else gets the usual level.
      </p>
      {rules.map((rule, index) => (
        <RuleCard
          key={ids[index]}
          {...{ rule, index, environment }}
          count={rules.length}
          issues={issuesUnder(draft.issues, "rules", index, "conditions")}
          warnings={warnings.filter((warning) => warning.rule?.position === index + 1)}
          disabled={!canEdit}
          onChange={(part) => draft.set({ rules: rules.with(index, { ...rule, ...part }) })}
          onMove={(to) =>
            rearrange((items) => items.toSpliced(index, 1).toSpliced(to, 0, ...items.slice(index, index + 1)))
          }
          onRemove={() => remove(index)}
        />
      ))}
      {!canEdit && rules.length === 0 && <p>There are none.</p>}
      {canEdit && (
        <Button className="w-fit" {...focus.adder} onClick={add}>
          <Plus />
          Add rule
        </Button>
      )}
      <SaveBar
        draft={draft}
        what="these rules"
        keeping="Keeping your draft replaces their rules with yours."
        editOf={(...sides) => {
          const [before, after] = sides.map((side) => withSetting(document, environment, side));
          return { ...target, before, after } as Edit;
        }}
        normalise={(typed) => schema.parse(typed)}
        preview={preview}
        save={(wanted, comment) =>
          save.run({ ...target, environment, ...wanted, seen: stored.rules }, { comment })
        }
        writeOf={(wanted) => ({ verb: "setLevelRules", input: { ...target, environment, ...wanted } })}
        reload={refetch}
      />
    </form>
  );
}
