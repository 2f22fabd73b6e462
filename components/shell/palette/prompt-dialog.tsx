"use client";

import type { ReactNode } from "react";
import { SaveDialog } from "@/components/changes/save-dialog";
import { useWrite } from "@/components/changes/use-write";
import { useActions } from "@/components/data/data-provider";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { KillDialog } from "@/components/flags/kill-dialog";
import { BoostDialog } from "@/components/levels/boosts/boost-dialog";
import { useEnvironment } from "@/components/ui/use-environment";
import { flagEnvironment } from "@/lib/features/flags/model";
import type { Edit } from "@/lib/kernel/model/configuration";
import type { Prompt } from "./commands";

function ToggleDialog({
  flagKey,
  enabled,
  onClose,
}: {
  flagKey: string;
  enabled: boolean;
  onClose: () => void;
}): ReactNode {
  const { key: environment, name } = useEnvironment();
  const { data: flag } = useDashboardQuery("flags.get", { id: flagKey });
  const state = enabled ? "on" : "off";
  const toggle = useWrite(useActions().toggleFlagAction, {
    success: `Turned ${flagKey} ${state} in ${name}`,
  });
  if (!flag) return null;
  const environments = {
    ...flag.environments,
    [environment]: { ...flagEnvironment(flag, environment), enabled },
  };
  const edit: Edit = { kind: "flag", key: flagKey, before: flag, after: { ...flag, environments } };
  return (
    <SaveDialog
      open
      onOpenChange={onClose}
      title={`Turn ${flagKey} ${state} in ${name}?`}
      confirmLabel={`Turn ${state}`}
      edits={[edit]}
      onConfirm={(comment) => toggle.run({ id: flagKey, environment, enabled }, { comment })}
    />
  );
}

export function PromptDialog({ prompt, onClose }: { prompt: Prompt; onClose: () => void }): ReactNode {
  switch (prompt.type) {
    case "boost":
      return <BoostDialog open onOpenChange={onClose} target={prompt.target} />;
    case "kill":
      return <KillDialog flagKey={prompt.key} onClose={onClose} />;
    case "toggle":
      return <ToggleDialog flagKey={prompt.key} enabled={prompt.enabled} onClose={onClose} />;
  }
}
