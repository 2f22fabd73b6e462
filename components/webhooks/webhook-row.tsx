"use client";

import { Pause, Pencil, Play, RefreshCw, Trash2 } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useWrite } from "@/components/changes/use-write";
import { MoreMenu } from "@/components/ui/dropdown-menu";
import { RelativeTime } from "@/components/ui/time";
import { capitalise } from "@/lib/base/text/format";
import { useActions } from "../data/data-provider";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Dialog } from "../ui/dialog";
import { MenuItem, MenuSeparator } from "../ui/dropdown-menu";
import { Sheet } from "../ui/sheet";
import { DeliveryBadge, DeliveryLog } from "./delivery-log";
import { kindLabel, type Webhook } from "./webhook";
import { WebhookForm } from "./webhook-form";

type Task = "log" | "edit" | "rotate" | "delete";

function describeFilters({ kinds, environments }: Webhook): string {
  return `${capitalise(kinds.map(kindLabel).join(", ") || "changes")} in ${environments.join(", ") || "every environment"}`;
}

export function WebhookRow({
  webhook,
  onSecret,
}: {
  webhook: Webhook;
  onSecret: (secret: string) => void;
}): ReactNode {
  const { id, name, url, format, enabled, latest, heldUntil, pausedReason } = webhook;
  const held = !enabled || heldUntil !== null;
  // The version is the one at which a dialog opened, so that it cannot save over what arrived meanwhile.
  const [open, setOpen] = useState<{ task: Task; version: number }>();
  const start = (task: Task): void => setOpen({ task, version: webhook.version });
  const dialog = (task: Task): { open: boolean; onOpenChange: () => void } => ({
    open: open?.task === task,
    onOpenChange: () => setOpen(undefined),
  });

  const actions = useActions();
  const test = useWrite(actions.testWebhookAction);
  const replace = useWrite(actions.replaceWebhookAction, { success: `Saved “${name}”` });
  const rotate = useWrite(actions.rotateWebhookSecretAction);
  const remove = useWrite(actions.deleteWebhookAction, { success: `Deleted “${name}”` });

  function sendTest(): void {
    test.fire({ id });
    start("log");
  }

  return (
    <li aria-label={name} className="flex flex-wrap items-center gap-x-4 gap-y-2 px-3 py-2.5">
      <div className="min-w-0 grow basis-64">
        <div className="flex flex-wrap items-center gap-x-2">
          <span className="font-medium wrap-anywhere">{name}</span>
          <Badge tone="outline">{format === "slack" ? "Slack" : "JSON"}</Badge>
          {!enabled && <Badge tone="warning">Paused</Badge>}
        </div>
        <div className="text-xs/5 wrap-anywhere text-muted">
          {describeFilters(webhook)}, to <span className="font-mono">{new URL(url).host}</span>
        </div>
        {pausedReason && <div className="text-xs/5 wrap-anywhere text-warning">{pausedReason}</div>}
        {enabled && heldUntil && (
          <div className="text-xs/5 text-warning">
            The receiver asked for a rest. Messages go out again <RelativeTime value={heldUntil} />.
          </div>
        )}
      </div>
      {latest && (
        <div className="flex items-center gap-2 text-xs text-muted">
          <DeliveryBadge {...latest} held={held} />
          <RelativeTime value={latest.at} />
        </div>
      )}
      <div className="flex gap-1">
        <Button size="sm" onClick={() => start("log")}>
          Deliveries
        </Button>
        <Button size="sm" disabled={!enabled} onClick={sendTest}>
          Send test
        </Button>
        <MoreMenu label={`More for ${name}`}>
          <MenuItem onSelect={() => start("edit")}>
            <Pencil />
            Edit
          </MenuItem>
          <MenuItem onSelect={() => replace.fire({ ...webhook, enabled: !enabled })}>
            {enabled ? <Pause /> : <Play />}
            {enabled ? "Pause" : "Resume"}
          </MenuItem>
          <MenuItem onSelect={() => start("rotate")}>
            <RefreshCw />
            Rotate secret
          </MenuItem>
          <MenuSeparator />
          <MenuItem danger onSelect={() => start("delete")}>
            <Trash2 />
            Delete
          </MenuItem>
        </MoreMenu>
      </div>

      <Sheet {...dialog("log")} title={`Deliveries of “${name}”`}>
        <DeliveryLog webhookId={id} held={held} />
      </Sheet>
      <Dialog {...dialog("edit")} title={`Edit “${name}”`}>
        <WebhookForm
          stored={webhook}
          onSubmit={(values) =>
            replace.run({ ...values, id, version: open?.version }).then(() => setOpen(undefined))
          }
        />
      </Dialog>
      <ConfirmDialog
        {...dialog("rotate")}
        title={`Rotate the secret of “${name}”?`}
        description="For the next 24 hours deliveries are signed with the old secret and the new one."
        confirmLabel="Rotate"
        onConfirm={() => rotate.run({ id }).then(({ value }) => onSecret(value.secret))}
      />
      <ConfirmDialog
        {...dialog("delete")}
        title={`Delete “${name}”?`}
        description="Its delivery log goes with it, and what it has not yet delivered is never sent."
        confirmLabel="Delete"
        tone="danger"
        onConfirm={() => remove.run({ id })}
      />
    </li>
  );
}
