"use client";

import type { ReactNode } from "react";
import type { LevelTarget } from "@/lib/core/loggers/settings";
import type { Condition } from "@/lib/core/schema/condition";
import type { InstanceView } from "@/lib/server/instances/instance";
import { Dialog } from "../ui/dialog";
import { BoostForm } from "./boost-form";

export interface BoostDialogProps {
  open: boolean;
  onOpenChange: (open: boolean) => void;
  /** Without one, the dialog first asks what to boost. */
  target?: LevelTarget;
  /** Limits the boost to these contexts, such as those that get one variant of a flag. */
  conditions?: readonly Condition[];
  service?: string;
  instance?: InstanceView;
}

export function BoostDialog({ open, onOpenChange, ...presets }: BoostDialogProps): ReactNode {
  return (
    <Dialog
      open={open}
      onOpenChange={onOpenChange}
      title="Boost logging"
      description="More detail for a while. It ends by itself."
    >
      <BoostForm {...presets} onStarted={() => onOpenChange(false)} />
    </Dialog>
  );
}
