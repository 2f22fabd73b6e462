"use client";

import { CornerDownRight, FolderPlus, Pencil, Trash2, Zap } from "lucide-react";
import type { ReactNode } from "react";
import { useViewer } from "@/components/data/use-viewer";
import { Badge, Dot } from "@/components/ui/badge";
import { BareButton } from "@/components/ui/bare-button";
import { MenuItem, MenuSeparator, MoreMenu } from "@/components/ui/dropdown-menu";
import { useEnvironment, useEnvironments } from "@/components/ui/use-environment";
import { setUrlParams } from "@/components/ui/use-url-state";
import { countOf } from "@/lib/base/text/format";
import { settingIn, type LogGroup } from "@/lib/features/levels/model";
import { BoostButton } from "../workspace/boost-button";
import { LevelPicker } from "../workspace/level-picker";
import { useWorkspace } from "../workspace/workspace";
import type { GroupNode } from "./hierarchy";

export type GroupTask = { task: "create"; parent?: string } | { task: "edit" | "delete"; group: LogGroup };

const MOST_ENVIRONMENTS = 4;
const DEEPEST_INDENT = 6;

function GroupMenu({ group, onTask }: { group: LogGroup; onTask: (task: GroupTask) => void }): ReactNode {
  return (
    <MoreMenu label={`More for ${group.key}`}>
      <MenuItem onSelect={() => onTask({ task: "edit", group })}>
        <Pencil />
        Rename or move
      </MenuItem>
      <MenuItem onSelect={() => onTask({ task: "create", parent: group.key })}>
        <FolderPlus />
        New subgroup
      </MenuItem>
      <MenuSeparator />
      <MenuItem danger onSelect={() => onTask({ task: "delete", group })}>
        <Trash2 />
        Delete
      </MenuItem>
    </MoreMenu>
  );
}

interface GroupRowProps extends GroupNode {
  members: number;
  onTask: (task: GroupTask) => void;
}

export function GroupRow({ group, depth, members, onTask }: GroupRowProps): ReactNode {
  const { configuration } = useWorkspace().model;
  const { canEdit } = useViewer();
  const [chosen, all] = [useEnvironment(), useEnvironments()];
  const target = { kind: "group", key: group.key } as const;
  const rules = settingIn(group, chosen.key).rules.length;
  const boosted = [...configuration.boost.values()].some(
    (boost) => boost.group === group.key && boost.environment === chosen.key,
  );
  const facts = [
    group.name !== group.key && group.key,
    countOf(members, "member"),
    rules > 0 && countOf(rules, "rule"),
  ];
  const caption = "flex items-center gap-1 truncate pl-2 text-[11px] text-muted";

  return (
    <div className="grid grid-cols-[minmax(0,1fr)_auto] items-center gap-x-4 gap-y-2 px-3 py-2 hover:bg-subtle/50 @3xl:grid-cols-[minmax(0,1fr)_auto_auto]">
      <div
        className="flex min-w-0 gap-2"
        style={{ paddingLeft: `${Math.min(Math.max(depth - 1, 0), DEEPEST_INDENT) * 1.5}rem` }}
      >
        {depth > 0 && (
          <CornerDownRight
            aria-label={`inside ${group.parent}`}
            className="mt-1 size-4 shrink-0 text-muted"
          />
        )}
        <div className="min-w-0">
          <div className="flex items-center gap-2">
            <BareButton
              onClick={() => setUrlParams({ open: group.key })}
              className="h-6 truncate rounded font-medium hover:underline"
            >
              {group.name}
            </BareButton>
            {boosted && (
              <Badge tone="warning">
                <Zap />
                Boosted
              </Badge>
            )}
          </div>
          <p className="truncate text-xs text-muted">{facts.filter(Boolean).join(" · ")}</p>
        </div>
      </div>
      <div className="flex gap-2 @max-3xl:col-span-2 @max-3xl:row-start-2">
        <div className="flex w-24 flex-col gap-0.5">
          <span aria-hidden className={caption}>
            Base
          </span>
          <LevelPicker target={target} environment={null} />
        </div>
        {(all.length > MOST_ENVIRONMENTS ? [chosen] : all).map(({ key, name, color }) => (
          <div
            key={key}
            className={`flex w-24 flex-col gap-0.5 ${key === chosen.key ? "" : "@max-3xl:hidden"}`}
          >
            <span aria-hidden className={caption}>
              <Dot color={color} className="size-1.5" />
              <span className="truncate">{name}</span>
            </span>
            <LevelPicker target={target} environment={key} />
          </div>
        ))}
      </div>
      <div className="flex gap-1">
        <BoostButton target={target} size="sm" />
        {canEdit && <GroupMenu group={group} onTask={onTask} />}
      </div>
    </div>
  );
}
