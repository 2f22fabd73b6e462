"use client";

import { useSyncExternalStore, type ReactNode } from "react";
import { isOutdated, onOutdated } from "@/components/data/outdated";
import { Banner } from "@/components/ui/banner";
import { Button } from "@/components/ui/button";

export function OutdatedBanner(): ReactNode {
  if (!useSyncExternalStore(onOutdated, isOutdated, () => false)) return null;
  const reload = (
    <Button size="sm" onClick={() => location.reload()}>
      Reload
    </Button>
  );
  return (
    <Banner role="status" action={reload} className="rounded-none border-x-0 border-t-0 px-4 sm:px-8">
      Dimmer has been upgraded since this page was opened. Kill and Boost still work; reload for the rest.
    </Banner>
  );
}
