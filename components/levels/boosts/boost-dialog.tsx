"use client";

import type { ReactNode } from "react";
import { Dialog } from "@/components/ui/dialog";
import { BoostForm, type BoostPresets } from "./boost-form";

interface BoostDialogProps extends BoostPresets {
  open: boolean;
  onOpenChange: (open: boolean) => void;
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
