"use client";

import { Ban, History, Pencil, RefreshCw, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { MenuItem, MenuSeparator, MoreMenu } from "@/components/ui/dropdown-menu";
import { EnvironmentBadge } from "@/components/ui/environment-badge";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { capitalise } from "@/lib/base/text/format";
import type { KeyView } from "@/lib/features/access";
import type { KeyTask } from "./key-dialogs";
import { isUsable } from "./kinds";

const STATUS_TONES = { rotating: "warning", expired: "neutral", revoked: "danger" } as const;

function TimeOrNever({ value }: { value: string | null }): ReactNode {
  return value ? <RelativeTime value={value} /> : "Never";
}

function KeyRow({ row, onTask }: { row: KeyView; onTask: (task: KeyTask) => void }): ReactNode {
  const live = isUsable(row);
  const reach = row.environment ? (
    <EnvironmentBadge environment={row.environment} />
  ) : (
    capitalise(row.role ?? "")
  );
  return (
    <Tr>
      <Td className="py-2">
        <div className="flex flex-wrap items-center gap-x-2">
          <span className="font-medium wrap-anywhere">{row.name}</span>
          {row.status !== "active" && <Badge tone={STATUS_TONES[row.status]}>{capitalise(row.status)}</Badge>}
        </div>
        <div className="font-mono text-xs whitespace-nowrap text-muted">{`${row.prefix}…${row.lastFour}`}</div>
        <div className="mt-1 sm:hidden">{reach}</div>
      </Td>
      <Td className="max-sm:hidden">{reach}</Td>
      <Td className="text-muted max-md:hidden">
        <RelativeTime value={row.createdAt} />
        <div className="text-xs wrap-anywhere">by {row.createdBy}</div>
      </Td>
      <Td className="text-muted max-sm:hidden">
        <TimeOrNever value={row.revokedAt ?? row.expiresAt} />
      </Td>
      <Td className="text-muted max-sm:hidden">
        <TimeOrNever value={row.lastUsedAt} />
      </Td>
      <Td>
        <div className="flex justify-end gap-1">
          {live && (
            <Button size="sm" aria-label={`Rotate ${row.name}`} onClick={() => onTask("rotate")}>
              <RefreshCw className="max-sm:hidden" />
              Rotate
            </Button>
          )}
          <MoreMenu label={`More for ${row.name}`}>
            {live && (
              <MenuItem onSelect={() => onTask("edit")}>
                <Pencil />
                Edit
              </MenuItem>
            )}
            <MenuItem onSelect={() => onTask("history")}>
              <History />
              History
            </MenuItem>
            <MenuSeparator />
            <MenuItem danger onSelect={() => onTask(live ? "revoke" : "delete")}>
              {live ? <Ban /> : <Trash2 />}
              {live ? "Revoke" : "Delete"}
            </MenuItem>
          </MoreMenu>
        </div>
      </Td>
    </Tr>
  );
}

export function KeyTable({
  label,
  keys,
  onTask,
}: {
  label: string;
  keys: KeyView[];
  onTask: (task: KeyTask, subject: KeyView) => void;
}): ReactNode {
  return (
    <Table aria-label={label}>
      <THead>
        <Th>Name</Th>
        <Th className="w-[14%] max-sm:hidden">{keys[0]?.type === "API" ? "Role" : "Environment"}</Th>
        <Th className="w-[24%] max-md:hidden">Created</Th>
        <Th className="w-[11%] max-sm:hidden">Expiry</Th>
        <Th className="w-[13%] max-sm:hidden">Last used</Th>
        <Th className="w-32">
          <span className="sr-only">Actions</span>
        </Th>
      </THead>
      <TBody>
        {[...keys.filter(isUsable), ...keys.filter((key) => !isUsable(key))].map((key) => (
          <KeyRow key={key.id} row={key} onTask={(task) => onTask(task, key)} />
        ))}
      </TBody>
    </Table>
  );
}
