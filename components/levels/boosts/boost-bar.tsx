"use client";

import { useState, type ReactNode } from "react";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { BareButton } from "@/components/ui/bare-button";
import { countOf } from "@/lib/base/text/format";
import { BoostRow } from "./boost-row";

const SHOWN_AT_FIRST = 2;

/** The running boosts of every environment, across the top of each page. It shows nothing when none runs. */
export function BoostBar(): ReactNode {
  const { data: boosts = [] } = useDashboardQuery("boosts.list");
  const [expanded, setExpanded] = useState(false);
  if (boosts.length === 0) return null;
  const hidden = boosts.length - SHOWN_AT_FIRST;
  return (
    <section aria-label="Active boosts" className="border-b border-warning/25 bg-warning-soft px-4 sm:px-8">
      <ul className="divide-y divide-warning/20">
        {(expanded ? boosts : boosts.slice(0, SHOWN_AT_FIRST)).map((boost) => (
          <li key={boost.key}>
            <BoostRow boost={boost} />
          </li>
        ))}
      </ul>
      {hidden > 0 && (
        <BareButton
          aria-expanded={expanded}
          onClick={() => setExpanded(!expanded)}
          className="h-8 w-full border-t border-warning/20 text-left text-xs font-medium -outline-offset-2 hover:underline"
        >
          {expanded ? "Show fewer" : `Show ${countOf(hidden, "more boost")}`}
        </BareButton>
      )}
    </section>
  );
}
