"use client";

import { keepPreviousData } from "@tanstack/react-query";
import { useEffect, useState, type ReactNode } from "react";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { BareButton } from "@/components/ui/bare-button";
import { QueryView } from "@/components/ui/query-view";
import { SearchInput } from "@/components/ui/search-input";
import { LIMITS } from "@/lib/base/limits";
import { countOf } from "@/lib/base/text/format";
import { ROOT_LOGGER } from "@/lib/engine/levels/chain";
import type { BoostTarget } from "@/lib/features/levels";
import { loggerMeantBy, type LevelTarget } from "@/lib/features/levels/model";
import { TargetName } from "./target-name";

type Choice = LevelTarget & { note: string; spelling?: string };

function noteOn({ kind, key, name, loggers = 0 }: BoostTarget): string {
  if (kind === "group") return name === key ? "group" : name;
  if (key === ROOT_LOGGER) return "every logger";
  return loggers > 0 ? countOf(loggers, "logger") : "";
}

function choicesFor(found: readonly BoostTarget[], search: string): Choice[] {
  const choices = found.map((target) => ({
    kind: target.kind,
    key: target.key,
    spelling: target.kind === "logger" ? target.name : undefined,
    note: noteOn(target),
  }));
  const typed = loggerMeantBy(search) || ROOT_LOGGER;
  if (found.some(({ key }) => key === typed)) return choices;
  return [
    ...choices,
    { kind: "logger", key: typed, note: typed === ROOT_LOGGER ? "every logger" : "use this name" },
  ];
}

/** Searches groups and loggers. A name that no service has reported can be picked too. */
export function TargetPicker({ onPick }: { onPick: (target: LevelTarget) => void }): ReactNode {
  const [search, setSearch] = useState("");
  const targets = useDashboardQuery("boosts.targets", { search }, { placeholderData: keepPreviousData });
  const pick = ({ kind, key }: LevelTarget): void => onPick({ kind, key });
  // Enter can come before the search has answered. It then picks once the answer is there.
  const [entered, setEntered] = useState(false);
  useEffect(() => {
    const [first] = targets.data && !targets.isPlaceholderData ? choicesFor(targets.data, search) : [];
    if (entered && first) pick(first);
  });
  return (
    <div className="flex flex-col gap-2">
      <SearchInput
        label="Find a group or logger"
        value={search}
        onValueChange={(text) => {
          setSearch(text);
          setEntered(false);
        }}
        maxLength={LIMITS.nameLength}
        className="sm:w-full"
        onKeyDown={(event) => {
          if (event.key !== "Enter") return;
          // The focus is about to move to the button that starts the boost, which this key must not press.
          event.preventDefault();
          setEntered(true);
        }}
      />
      <div className="-mx-2 h-72 overflow-y-auto">
        <QueryView query={targets}>
          {(found) => (
            <ul aria-label="Groups and loggers">
              {choicesFor(found, search).map((choice) => (
                <li key={`${choice.kind} ${choice.key}`}>
                  <BareButton
                    onClick={() => pick(choice)}
                    className="flex h-11 w-full items-center justify-between gap-3 rounded-md px-2 -outline-offset-2 hover:bg-subtle sm:h-8"
                  >
                    <TargetName target={choice} spelling={choice.spelling} />
                    <span className="max-w-40 shrink-0 truncate text-xs text-muted">{choice.note}</span>
                  </BareButton>
                </li>
              ))}
            </ul>
          )}
        </QueryView>
      </div>
    </div>
  );
}
