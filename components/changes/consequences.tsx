"use client";

import { useMemo, type ReactNode } from "react";
import type { Edit } from "@/lib/kernel/model/configuration";
import { ImpactPreview } from "./impact/impact-preview";
import { MovesPreview } from "./impact/moves-preview";

interface ConsequencesProps {
  edits: readonly Edit[];
  /** The environment to show first. By default the page's. */
  environment?: string;
}

/** For edits of any kind: who gets something else from a flag, and which loggers move. */
export function Consequences({ edits, environment }: ConsequencesProps): ReactNode {
  const ofLevels = useMemo(() => edits.filter(({ kind }) => kind === "logger" || kind === "group"), [edits]);
  return (
    <>
      <ImpactPreview edits={edits} environment={environment} />
      {ofLevels.length > 0 && <MovesPreview edits={ofLevels} first={environment} caption="Log levels" />}
    </>
  );
}
