"use client";

import { Zap } from "lucide-react";
import { useState, type ReactNode } from "react";
import { followsInstanceBoosts } from "@/lib/core/loggers/settings";
import type { InstanceView } from "@/lib/server/instances/instance";
import { instanceName } from "../services/instance-parts";
import { Button } from "../ui/button";
import { BoostDialog } from "./boost-dialog";

export function BoostInstanceButton({ instance }: { instance: InstanceView }): ReactNode {
  const [open, setOpen] = useState(false);
  if (!followsInstanceBoosts(instance)) return null;
  return (
    <>
      <Button size="sm" aria-label={`Boost ${instanceName(instance)}`} onClick={() => setOpen(true)}>
        <Zap />
        <span className="max-md:hidden">Boost</span>
      </Button>
      <BoostDialog open={open} onOpenChange={setOpen} instance={instance} />
    </>
  );
}
