"use client";

import { Menu } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useEnvironment, useEnvironmentInAddress } from "@/components/ui/use-environment";
import { IconButton } from "../ui/icon-button";
import { Sheet } from "../ui/sheet";
import { ConnectionIndicator } from "./connection-indicator";
import { EnvironmentSwitcher } from "./environment-switcher";
import { NavigationLinks } from "./navigation-links";
import { Palette } from "./palette/palette";
import { UserMenu } from "./user-menu";

function NavigationDrawer(): ReactNode {
  const [open, setOpen] = useState(false);
  const trigger = (
    <IconButton label="Open the menu" className="-ml-2 lg:hidden">
      <Menu />
    </IconButton>
  );
  return (
    <Sheet side="left" title="Dimmer" open={open} onOpenChange={setOpen} trigger={trigger}>
      <div className="-mx-2">
        <NavigationLinks onNavigate={() => setOpen(false)} />
      </div>
    </Sheet>
  );
}

export function TopBar(): ReactNode {
  const { color } = useEnvironment();
  useEnvironmentInAddress();
  return (
    <header
      style={{ borderTopColor: color }}
      className="sticky top-0 z-30 flex h-13 items-center gap-2 border-t-2 border-b bg-canvas px-4 sm:h-12 sm:px-8"
    >
      <NavigationDrawer />
      <EnvironmentSwitcher />
      <div className="ml-auto flex items-center gap-2 sm:gap-3">
        <ConnectionIndicator />
        <Palette />
        <UserMenu />
      </div>
    </header>
  );
}
