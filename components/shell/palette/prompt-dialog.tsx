"use client";

import type { ReactNode } from "react";
import { KillDialog } from "@/components/flags/kill-dialog";
import { ToggleDialog } from "@/components/flags/toggle-dialog";
import { BoostDialog } from "@/components/levels/boosts/boost-dialog";
import { useEnvironment } from "@/components/ui/use-environment";
import type { Prompt } from "./commands";

export function PromptDialog({ prompt, onClose }: { prompt: Prompt; onClose: () => void }): ReactNode {
  const environment = useEnvironment();
  switch (prompt.type) {
    case "boost":
      return <BoostDialog open onOpenChange={onClose} target={prompt.target} />;
    case "kill":
      return <KillDialog flagKey={prompt.key} onClose={onClose} />;
    case "toggle":
      return (
        <ToggleDialog
          flagKey={prompt.key}
          environment={environment}
          enabled={prompt.enabled}
          onClose={onClose}
        />
      );
  }
}
