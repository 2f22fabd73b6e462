"use client";

import { useState, type ReactNode } from "react";
import type { QueryData } from "@/components/data/query-key";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { onDemand } from "@/components/ui/on-demand";
import { useStoredText } from "@/components/ui/use-stored-text";

const FirstSteps = onDemand(async () => (await import("./first-steps")).FirstSteps);

function UntilDismissed({ setup, needed }: { setup: QueryData<"home.setup">; needed: boolean }): ReactNode {
  // Whoever watches the last step tick gets to see it. After that the list is gone.
  const [shown, setShown] = useState(needed);
  const [dismissed, storeDismissed] = useStoredText("dimmer.checklist-dismissed");
  if (!shown || dismissed !== "") return null;

  function dismiss(): void {
    setShown(false);
    try {
      storeDismissed("yes");
    } catch {
      // Without storage it is gone until the next visit.
    }
  }

  return <FirstSteps setup={setup} onDismiss={dismiss} />;
}

/** The first steps, for an installation that is not in use yet. */
export function Checklist(): ReactNode {
  // Services report every few seconds, and only their first read matters here.
  const [awaitingRead, setAwaitingRead] = useState(true);
  const setup = useDashboardQuery("home.setup", undefined, { topics: awaitingRead ? ["insight"] : [] }).data;
  if (awaitingRead && setup?.read) setAwaitingRead(false);
  const sdk = useDashboardQuery("services.connected").data;
  if (!setup || !sdk) return null;
  const onlyForLevels = setup.hasLevels && !setup.flag && sdk.connected;
  return <UntilDismissed setup={setup} needed={!setup.read && !onlyForLevels} />;
}
