"use client";

import type { ReactNode } from "react";
import { flagEnvironment, type Edit } from "@/lib/core/config/configuration";
import { BoostDialog } from "../boosts/boost-dialog";
import { SaveDialog } from "../changes/save-dialog";
import { useActions } from "../data/data-provider";
import { useDashboardQuery } from "../data/use-dashboard-query";
import { useWrite } from "../data/use-write";
import { KillDialog } from "../flags/kill-dialog";
import { useEnvironment } from "../shell/use-environment";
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
  const toggle = useWrite(useActions().flags.toggle, { success: `Turned ${flagKey} ${state} in ${name}` });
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
