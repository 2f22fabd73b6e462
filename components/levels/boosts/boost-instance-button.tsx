"use client";

import { Zap } from "lucide-react";
import { useState, type ReactNode } from "react";
import { instanceName } from "@/components/changes/instance-labels";
import type { InstanceView } from "@/lib/features/insight";
import { followsInstanceBoosts } from "@/lib/features/levels/model";
import { BoostDialog } from "./boost-dialog";
import { BoostLink } from "./boost-link";

export function BoostInstanceButton({ instance }: { instance: InstanceView }): ReactNode {
  const [open, setOpen] = useState(false);
  if (!followsInstanceBoosts(instance)) return null;
  return (
    <>
      <BoostLink
        presets={{ instance }}
        size="sm"
        aria-label={`Boost ${instanceName(instance)}`}
        onOpen={() => setOpen(true)}
      >
        <Zap />
        <span className="max-md:hidden">Boost</span>
      </BoostLink>
      <BoostDialog open={open} onOpenChange={setOpen} instance={instance} />
    </>
  );
}
