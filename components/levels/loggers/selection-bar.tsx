"use client";

import { FolderInput, Trash2, X } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import { Button, IconButton } from "@/components/ui/button";
import { formatCount } from "@/lib/base/text/format";
import { MoveLoggersDialog } from "../groups/move-loggers-dialog";
import { DeleteLoggersDialog } from "./delete-loggers-dialog";

export function SelectionBar({
  loggers,
  onDone,
}: {
  loggers: ReadonlySet<string>;
  onDone: () => void;
}): ReactNode {
  const [dialog, setDialog] = useState<"move" | "delete" | null>(null);
  const names = useMemo(() => [...loggers], [loggers]);
  const shared = { loggers: names, onClose: () => setDialog(null), onDone };
  return (
    <div
      role="group"
      aria-label="Selected loggers"
      className="sticky bottom-4 z-20 mx-auto flex items-center gap-1.5 rounded-xl border bg-raised py-1.5 pr-1.5 pl-3 shadow-overlay"
    >
      <span className="mr-1 font-medium whitespace-nowrap">{formatCount(names.length)} selected</span>
      <Button onClick={() => setDialog("move")}>
        <FolderInput className="max-sm:hidden" />
        Move to group
      </Button>
      <Button variant="danger-outline" onClick={() => setDialog("delete")}>
        <Trash2 className="max-sm:hidden" />
        Delete
      </Button>
      <IconButton label="Clear the selection" onClick={onDone}>
        <X />
      </IconButton>
      {dialog === "move" && <MoveLoggersDialog {...shared} />}
      {dialog === "delete" && <DeleteLoggersDialog {...shared} />}
    </div>
  );
}
