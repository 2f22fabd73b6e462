"use client";

import { OctagonX } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useViewer } from "@/components/data/use-viewer";
import { StaleBadge } from "@/components/insight/usage/stale-flags";
import { flagHref } from "@/components/links/hrefs";
import { killHref } from "@/components/links/plain-hrefs";
import { DialogLink } from "@/components/ui/dialog-link";
import { Link } from "@/components/ui/link";
import { dialogOnDemand } from "@/components/ui/on-demand";
import { useEnvironment, useEnvironments } from "@/components/ui/use-environment";
import type { FlagRow } from "@/lib/features/flags";
import { Badge, Dot } from "../../ui/badge";
import { cn } from "../../ui/cn";
import { Switch } from "../../ui/switch";
import { Table, TBody, Td, Th, THead, Tr } from "../../ui/table";
import { FLAG_TYPE_INFO } from "../flag-types";
import { KillDialog } from "../kill-dialog";
import { ShareBar } from "../share-bar";
import type { Toggle } from "../toggle-dialog";
import { useToggle } from "./use-toggle";

const ToggleDialog = dialogOnDemand(async () => (await import("../toggle-dialog")).ToggleDialog);

const TAGS_SHOWN = 3;

function Identity({ row }: { row: FlagRow }): ReactNode {
  const { Icon, label } = FLAG_TYPE_INFO[row.type];
  return (
    <div className="flex items-center gap-3">
      <span
        role="img"
        aria-label={label}
        title={label}
        className="grid size-7 shrink-0 place-items-center rounded-md bg-subtle text-muted max-sm:hidden"
      >
        <Icon aria-hidden className="size-4" />
      </span>
      <div className="min-w-0">
        <div className="flex items-center gap-1.5 overflow-hidden p-0.5">
          <Link href={flagHref(row.key)} className="max-w-full shrink-0 truncate font-medium hover:underline">
            {row.name}
          </Link>
          {row.archived && <Badge>Archived</Badge>}
          <StaleBadge flagKey={row.key} />
          {row.tags.slice(0, TAGS_SHOWN).map((tag) => (
            <Badge key={tag} className="max-lg:hidden">
              {tag}
            </Badge>
          ))}
          {row.tags.length > TAGS_SHOWN && (
            <Badge className="max-lg:hidden">+{row.tags.length - TAGS_SHOWN}</Badge>
          )}
        </div>
        <div className="truncate px-0.5 text-xs text-muted">
          <span className="font-mono">{row.key}</span>
          {row.owner && ` · ${row.owner}`}
        </div>
        <div className="truncate px-0.5 text-xs text-muted md:hidden">
          {row.killedIn.length > 0 ? `Killed in ${row.killedIn.join(", ")}` : row.glance.summary}
        </div>
      </div>
    </div>
  );
}

function Rollout({ row, live }: { row: FlagRow; live: boolean }): ReactNode {
  const { summary, exceptions, shares, targeted } = row.glance;
  if (row.archived) return <span className="text-xs text-muted">Not served</span>;
  const text = [summary, ...exceptions].join(" · ");
  return (
    <div className="flex w-44 flex-col gap-1.5 xl:w-60">
      <span title={text} className={cn("truncate text-xs", !live && "text-muted")}>
        {text}
      </span>
      <ShareBar shares={live ? shares : []} targeted={live ? targeted : []} />
    </div>
  );
}

export function FlagTable({ rows }: { rows: readonly FlagRow[] }): ReactNode {
  const environments = useEnvironments();
  const current = useEnvironment();
  const { canEdit } = useViewer();
  const toggle = useToggle();
  const [killing, setKilling] = useState<string | null>(null);
  const [asked, setAsked] = useState<Toggle | null>(null);
  // A switch has no words with which to say that it only asks for approval.
  const flip = (wanted: Toggle): void =>
    wanted.environment.protected
      ? setAsked(wanted)
      : toggle(wanted.flagKey, wanted.environment.key, wanted.enabled);
  const column = (key: string): string => cn("text-center", key !== current.key && "max-sm:hidden");

  return (
    <>
      <Table aria-label="Flags">
        <THead>
          <Th>Flag</Th>
          <Th className="max-md:hidden">Rollout in {current.name}</Th>
          {environments.map(({ key, name, color }) => (
            <Th key={key} className={cn(column(key), key === current.key && "text-fg")}>
              <Dot color={color} className="mr-1.5" />
              {name}
            </Th>
          ))}
          {canEdit && (
            <Th>
              <span className="sr-only">Kill switch</span>
            </Th>
          )}
        </THead>
        <TBody>
          {rows.map((row) => (
            <Tr
              key={row.key}
              className={cn(row.killedIn.length > 0 && "bg-danger-soft hover:bg-danger-soft")}
            >
              <Td className="w-full max-w-0 min-w-36">
                <Identity row={row} />
              </Td>
              <Td className="max-md:hidden">
                <Rollout
                  row={row}
                  live={row.enabledIn.includes(current.key) && !row.killedIn.includes(current.key)}
                />
              </Td>
              {environments.map((environment) => (
                <Td key={environment.key} className={column(environment.key)}>
                  {row.killedIn.includes(environment.key) ? (
                    <Badge className="bg-danger-solid text-white">
                      <OctagonX aria-hidden />
                      Killed
                    </Badge>
                  ) : (
                    <Switch
                      aria-label={`${row.key} in ${environment.name}`}
                      className="align-middle"
                      disabled={!canEdit || row.archived}
                      checked={row.enabledIn.includes(environment.key)}
                      onCheckedChange={(enabled) => flip({ flagKey: row.key, environment, enabled })}
                    />
                  )}
                </Td>
              ))}
              {canEdit && (
                <Td className="pr-2 pl-0">
                  {!row.archived && !row.killedIn.includes(current.key) && (
                    <DialogLink
                      href={killHref(current.key, row.key)}
                      size="sm"
                      variant="ghost"
                      aria-label={`Kill ${row.key}`}
                      className="align-middle hover:text-danger"
                      onOpen={() => setKilling(row.key)}
                    >
                      <OctagonX className="max-sm:hidden" />
                      Kill
                    </DialogLink>
                  )}
                </Td>
              )}
            </Tr>
          ))}
        </TBody>
      </Table>
      {asked && <ToggleDialog {...asked} onClose={() => setAsked(null)} />}
      {killing && <KillDialog flagKey={killing} onClose={() => setKilling(null)} />}
    </>
  );
}
