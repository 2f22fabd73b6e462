"use client";

import { Archive, Copy, OctagonX, Trash2, Zap } from "lucide-react";
import { useState, type ReactNode } from "react";
import { DeliveryStatus } from "@/components/changes/delivery-status";
import { useViewer } from "@/components/data/use-viewer";
import { StaleBadge } from "@/components/insight/usage/stale-flags";
import { BoostDialog } from "@/components/levels/boosts/boost-dialog";
import { BoostLink } from "@/components/levels/boosts/boost-link";
import { killHref } from "@/components/links/plain-hrefs";
import { DialogLink } from "@/components/ui/dialog-link";
import { MoreMenu } from "@/components/ui/dropdown-menu";
import { dialogOnDemand } from "@/components/ui/on-demand";
import { useEnvironment } from "@/components/ui/use-environment";
import type { Condition } from "@/lib/engine/conditions/condition";
import type { FlagDetail } from "@/lib/features/flags";
import { flagEnvironment } from "@/lib/features/flags/model";
import { Badge } from "../../ui/badge";
import { CopyButton } from "../../ui/copy-button";
import { MenuItem, MenuSeparator } from "../../ui/dropdown-menu";
import { PageHeader } from "../../ui/page-header";
import { FLAG_TYPE_INFO } from "../flag-types";
import { KillDialog } from "../kill-dialog";
import { leadingVariant } from "../rules/new-rule";

const DuplicateDialog = dialogOnDemand(
  async () => (await import("../create/duplicate-dialog")).DuplicateDialog,
);
const RetireDialog = dialogOnDemand(async () => (await import("./retire-dialog")).RetireDialog);

function Actions({ detail }: { detail: FlagDetail }): ReactNode {
  const { flag } = detail;
  const environment = useEnvironment().key;
  const { killSwitch } = flagEnvironment(flag, environment);
  const conditions: Condition[] = [
    { attribute: flag.key, operator: "flag_variant", value: [leadingVariant(flag)] },
  ];
  const [dialog, setDialog] = useState<"boost" | "kill" | "duplicate" | "archive" | "delete" | null>(null);
  const close = (): void => setDialog(null);
  return (
    <>
      {!flag.archived && (
        <BoostLink
          presets={{ conditions }}
          title="More detailed logs, only for those who get a variant of this flag"
          onOpen={() => setDialog("boost")}
        >
          <Zap />
          Boost logs
        </BoostLink>
      )}
      {!flag.archived && !killSwitch && (
        <DialogLink
          variant="danger-outline"
          href={killHref(environment, flag.key)}
          onOpen={() => setDialog("kill")}
        >
          <OctagonX />
          Kill switch
        </DialogLink>
      )}
      <MoreMenu label="More actions" variant="secondary" size="md">
        <MenuItem onSelect={() => setDialog("duplicate")}>
          <Copy />
          Duplicate
        </MenuItem>
        {!flag.archived && (
          <MenuItem onSelect={() => setDialog("archive")}>
            <Archive />
            Archive
          </MenuItem>
        )}
        <MenuSeparator />
        <MenuItem danger onSelect={() => setDialog("delete")}>
          <Trash2 />
          Delete
        </MenuItem>
      </MoreMenu>
      <BoostDialog open={dialog === "boost"} onOpenChange={close} conditions={conditions} />
      {dialog === "kill" && <KillDialog flagKey={flag.key} stored={flag} onClose={close} />}
      {dialog === "duplicate" && <DuplicateDialog flag={flag} onClose={close} />}
      {(dialog === "archive" || dialog === "delete") && (
        <RetireDialog task={dialog} detail={detail} onClose={close} />
      )}
    </>
  );
}

export function FlagHeader({ detail }: { detail: FlagDetail }): ReactNode {
  const { key, name, type, description, owner, tags, clientVisible } = detail.flag;
  const { Icon, label } = FLAG_TYPE_INFO[type];
  const environment = useEnvironment().key;
  return (
    <PageHeader
      back={{ href: "/flags", label: "Flags" }}
      title={name}
      meta={<StaleBadge flagKey={key} />}
      actions={useViewer().canEdit && <Actions detail={detail} />}
      description={
        <>
          <div className="flex flex-wrap items-center gap-x-1.5">
            <span className="font-mono text-xs">{key}</span>
            <CopyButton value={key} label="Copy the key" className="-ml-1" />
            <Badge>
              <Icon aria-hidden />
              {label}
            </Badge>
            {clientVisible && <Badge tone="info">Visible to browsers</Badge>}
            {tags.map((tag) => (
              <Badge key={tag} tone="outline">
                <span className="truncate">{tag}</span>
              </Badge>
            ))}
            {owner && <span className="ml-1 text-xs">Owned by {owner}</span>}
            <DeliveryStatus of={{ kind: "flag", key, environment }} className="ml-1" />
          </div>
          {description && <p className="mt-1 line-clamp-3 whitespace-pre-line">{description}</p>}
        </>
      }
    />
  );
}
