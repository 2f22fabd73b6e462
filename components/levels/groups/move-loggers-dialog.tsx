"use client";

import { Plus } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import { loggerOf, spellingOf, type LevelsModel } from "@/components/changes/impact/levels-model";
import { MovesPreview } from "@/components/changes/impact/moves-preview";
import { useWrite } from "@/components/changes/use-write";
import { WriteDialog } from "@/components/changes/write-dialog";
import { useActions } from "@/components/data/data-provider";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Select } from "@/components/ui/select";
import { countOf } from "@/lib/base/text/format";
import type { Edit } from "@/lib/kernel/model/configuration";
import { useWorkspace } from "../workspace/workspace";
import { GroupDialog } from "./group-dialog";
import { groupOptions } from "./hierarchy";

export interface LoggersDialogProps {
  loggers: readonly string[];
  onClose: () => void;
  /** Called after the write, before `onClose`. */
  onDone?: () => void;
}

/** "app.payments", or "3 loggers" */
export function nameOrCount(model: LevelsModel, loggers: readonly string[]): string {
  return loggers.length === 1 ? spellingOf(model, String(loggers[0])) : countOf(loggers.length, "logger");
}

/** `group` is the choice to start from: empty for none. */
export function MoveLoggersDialog({
  loggers,
  onClose,
  onDone,
  ...initial
}: LoggersDialogProps & { group?: string }): ReactNode {
  const { model } = useWorkspace();
  const [chosen, setChosen] = useState(initial.group ?? loggerOf(model, loggers[0] ?? "").group ?? "");
  const [creating, setCreating] = useState(false);
  const group = chosen || null;
  const what = nameOrCount(model, loggers);
  const move = useWrite(useActions().moveLoggersAction, {
    success: group ? `Moved ${what} to ${group}` : `Took ${what} out of any group`,
  });
  const edits = useMemo(
    () =>
      loggers
        .map((name) => loggerOf(model, name))
        .filter((before) => before.group !== group)
        .map((before): Edit => ({ kind: "logger", key: before.key, before, after: { ...before, group } })),
    [model, loggers, group],
  );

  return (
    <WriteDialog
      open
      onOpenChange={onClose}
      size="md"
      title={`Move ${what}`}
      description="A logger is in one group at most, in every environment. Its descendants go along."
      confirmLabel="Move"
      confirmDisabled={edits.length === 0}
      write={{ verb: "moveLoggers", input: { loggers: [...loggers], group } }}
      onConfirm={() => move.run({ loggers: [...loggers], group }).then(onDone)}
    >
      <div className="flex items-end gap-2">
        <Field label="Group" className="grow">
          <Select
            placeholder="No group"
            options={groupOptions(model.configuration.group)}
            value={chosen}
            onValueChange={setChosen}
          />
        </Field>
        <Button onClick={() => setCreating(true)}>
          <Plus />
          New group
        </Button>
      </div>
      {edits.length > 0 && <MovesPreview edits={edits} />}
      {creating && <GroupDialog onClose={() => setCreating(false)} onCreated={setChosen} />}
    </WriteDialog>
  );
}
