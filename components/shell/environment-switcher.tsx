"use client";

import { ChevronsUpDown, Lock } from "lucide-react";
import type { ReactNode } from "react";
import { useEnvironment, useEnvironments } from "@/components/ui/use-environment";
import type { Environment } from "@/lib/kernel/model/environment";
import { Dot } from "../ui/badge";
import { Button } from "../ui/button";
import { DropdownMenu, MenuLabel, MenuRadioGroup, MenuRadioItem } from "../ui/dropdown-menu";
import { useSwitchEnvironment } from "./use-switch-environment";

function EnvironmentName({ environment }: { environment: Environment }): ReactNode {
  return (
    <>
      <Dot color={environment.color} className="size-2.5" />
      <span className="truncate">{environment.name || environment.key}</span>
      {environment.protected && <Lock role="img" aria-label="protected" className="size-3! text-muted" />}
    </>
  );
}

export function EnvironmentSwitcher(): ReactNode {
  const current = useEnvironment();
  const environments = useEnvironments();
  const switchEnvironment = useSwitchEnvironment();
  const trigger = (
    <Button
      aria-label={`Environment: ${current.name || current.key}`}
      className="min-w-0 shrink gap-2 shadow-none max-sm:gap-1.5 max-sm:px-2.5"
      style={{
        borderColor: `color-mix(in srgb, ${current.color} 45%, var(--line))`,
        backgroundColor: `color-mix(in srgb, ${current.color} 10%, var(--surface))`,
      }}
    >
      <EnvironmentName environment={current} />
      <ChevronsUpDown className="size-3.5! text-muted max-sm:hidden" />
    </Button>
  );
  return (
    <DropdownMenu align="start" trigger={trigger}>
      <MenuLabel>Environment</MenuLabel>
      <MenuRadioGroup value={current.key} onValueChange={switchEnvironment}>
        {environments.map((environment) => (
          <MenuRadioItem key={environment.key} value={environment.key}>
            <EnvironmentName environment={environment} />
          </MenuRadioItem>
        ))}
      </MenuRadioGroup>
    </DropdownMenu>
  );
}
