"use client";

import { createContext, use, useState, type ReactNode } from "react";
import { documentOf, hasDescendants, type LevelsModel } from "@/components/changes/impact/levels-model";
import { MovesPreview } from "@/components/changes/impact/moves-preview";
import { SaveDialog } from "@/components/changes/save-dialog";
import { useWrite } from "@/components/changes/use-write";
import { useActions } from "@/components/data/data-provider";
import { useEnvironments } from "@/components/ui/use-environment";
import type { Level } from "@/lib/engine/level";
import { levelIn, withLevel, type LevelTarget } from "@/lib/features/levels/model";
import type { Edit } from "@/lib/kernel/model/configuration";
import { BoostDialog } from "../boosts/boost-dialog";

interface LevelChange extends LevelTarget {
  /** Null for the base level. */
  environment: string | null;
  level: Level | null;
  seen?: Level | null;
}

interface Workspace {
  model: LevelsModel;
  /** Saves at once for a single logger. What others inherit from, or a protected environment sees, is shown first. */
  changeLevel(change: LevelChange): void;
  boost(target?: LevelTarget, service?: string): void;
}

const WorkspaceContext = createContext<Workspace | null>(null);

export function useWorkspace(): Workspace {
  const workspace = use(WorkspaceContext);
  if (!workspace) throw new Error("useWorkspace needs a LevelsWorkspace.");
  return workspace;
}

function describeChange({ key, environment, level }: LevelChange, [set, clear]: [string, string]): string {
  if (level === null) return `${clear} the ${environment ?? "base"} level of ${key}`;
  return environment
    ? `${set} ${key} to ${level} in ${environment}`
    : `${set} the base level of ${key} to ${level}`;
}

/** What the loggers page and the groups page share. The dialogs stand here, so that a row may scroll out of view. */
export function LevelsWorkspace({ model, children }: { model: LevelsModel; children: ReactNode }): ReactNode {
  const [asked, setAsked] = useState<{ change: LevelChange; edits: Edit[] } | null>(null);
  const [boosting, setBoosting] = useState<{ target?: LevelTarget; service?: string } | null>(null);
  const environments = useEnvironments();
  const setLevel = useWrite(useActions().setLevelAction, {
    success: (_value, change) => describeChange(change, ["Set", "Cleared"]),
  });

  function changeLevel(wanted: LevelChange): void {
    const { kind, key, environment, level } = wanted;
    const before = documentOf(model, wanted);
    if (!before || levelIn(before, environment) === level) return;
    const change = { ...wanted, seen: levelIn(before, environment) };
    const guarded = environments.some((one) => one.protected && (environment ?? one.key) === one.key);
    if (kind === "logger" && !hasDescendants(model, key) && !guarded) return setLevel.fire(change);
    setAsked({
      change,
      edits: [{ kind, key, before, after: withLevel(before, environment, level) } as Edit],
    });
  }

  return (
    <WorkspaceContext
      value={{ model, changeLevel, boost: (target, service) => setBoosting({ target, service }) }}
    >
      {children}
      {asked && (
        <SaveDialog
          open
          onOpenChange={() => setAsked(null)}
          title={`${describeChange(asked.change, ["Set", "Clear"])}?`}
          description="This stays until someone changes it. For a level that ends by itself, start a boost."
          edits={asked.edits}
          write={{ verb: "setLevel", input: asked.change }}
          onConfirm={(comment) => setLevel.run(asked.change, { comment })}
        >
          <MovesPreview edits={asked.edits} environment={asked.change.environment} />
        </SaveDialog>
      )}
      <BoostDialog open={boosting !== null} onOpenChange={() => setBoosting(null)} {...boosting} />
    </WorkspaceContext>
  );
}
