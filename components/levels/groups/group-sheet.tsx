"use client";

import { Pencil, Trash2 } from "lucide-react";
import { useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { useViewer } from "@/components/data/use-viewer";
import { Button } from "@/components/ui/button";
import { Code } from "@/components/ui/code-block";
import { BoostButton } from "../workspace/boost-button";
import { TargetSheet } from "../workspace/target-sheet";
import { useWorkspace } from "../workspace/workspace";
import type { GroupTask } from "./group-row";
import { Members } from "./members";

export function GroupSheet({ onTask }: { onTask: (task: GroupTask) => void }): ReactNode {
  const { canEdit } = useViewer();
  const group = useWorkspace().model.configuration.group.get(useSearchParams().get("open") ?? "");
  if (!group) return null;

  const target = { kind: "group", key: group.key } as const;
  const actions = canEdit && (
    <>
      <BoostButton target={target} variant="primary" />
      <Button onClick={() => onTask({ task: "edit", group })}>
        <Pencil />
        Rename or move
      </Button>
      <Button variant="ghost" onClick={() => onTask({ task: "delete", group })}>
        <Trash2 />
        Delete
      </Button>
    </>
  );
  const description = (
    <>
      The group <Code>{group.key}</Code>
      {group.parent && `, inside ${group.parent}`}
    </>
  );
  return (
    <TargetSheet target={target} title={group.name} description={description} actions={actions}>
      <Members key={group.key} group={group.key} />
    </TargetSheet>
  );
}
