"use client";

import { useMemo, useState, type ReactNode } from "react";
import { useWrite } from "@/components/changes/use-write";
import { useEnvironments } from "@/components/ui/use-environment";
import { applyDraft, flagEnvironment, redraft, type Flag } from "@/lib/features/flags/model";
import type { Edit } from "@/lib/kernel/model/configuration";
import { SaveDialog } from "../../changes/save-dialog";
import { useActions } from "../../data/data-provider";
import { Checkbox } from "../../ui/checkbox";
import { Field } from "../../ui/field";
import { Select } from "../../ui/select";

interface CopyEnvironmentProps {
  flag: Flag;
  from: string;
  initialTarget: string;
  onClose: () => void;
}

/** Shows what copying one environment over another would change, and saves it. Mount it to open it. */
export function CopyEnvironment({ flag, from, initialTarget, onClose }: CopyEnvironmentProps): ReactNode {
  const environments = useEnvironments();
  const nameOf = (wanted: string): string => environments.find(({ key }) => key === wanted)?.name ?? wanted;
  const [to, setTo] = useState(initialTarget);
  const [withState, setWithState] = useState(false);
  const save = useWrite(useActions().saveFlagDraftAction, {
    success: `Copied ${flag.key} from ${nameOf(from)} to ${nameOf(to)}`,
  });

  const { draft, edits } = useMemo(() => {
    const copy = {
      ...flagEnvironment(flag, from),
      enabled: flagEnvironment(flag, withState ? from : to).enabled,
    };
    const draft = redraft(flag, [], { ...flag, environments: { ...flag.environments, [to]: copy } });
    const edit: Edit = { kind: "flag", key: flag.key, before: flag, after: applyDraft(flag, draft) };
    return { draft, edits: draft.length > 0 ? [edit] : [] };
  }, [flag, from, to, withState]);

  return (
    <SaveDialog
      open
      onOpenChange={onClose}
      title={`Copy from ${nameOf(from)}`}
      description="Replaces the rules, the default, the dependency and the holdout. A kill switch stays as it is."
      confirmLabel={`Copy to ${nameOf(to)}`}
      confirmDisabled={draft.length === 0}
      edits={edits}
      environment={to}
      write={{ verb: "saveFlagDraft", input: { id: flag.key, draft } }}
      onConfirm={(comment) => save.run({ id: flag.key, draft }, { comment })}
    >
      <Field label="Copy to">
        <Select
          options={environments
            .filter(({ key }) => key !== from)
            .map(({ key, name }) => ({ value: key, label: name }))}
          value={to}
          onValueChange={setTo}
        />
      </Field>
      <Field inline label="Also copy whether it is on or off">
        <Checkbox checked={withState} onCheckedChange={setWithState} />
      </Field>
    </SaveDialog>
  );
}
