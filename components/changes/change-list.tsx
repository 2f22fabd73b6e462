"use client";

import { useMemo, useState, type ReactNode } from "react";
import { capitalise, formatCount } from "@/lib/base/text/format";
import { KINDS } from "@/lib/features/kinds";
import type { Edit } from "@/lib/kernel/model/configuration";
import { describeEdit, labelOf } from "@/lib/kernel/model/describe";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { cn } from "../ui/cn";
import { ChangeLines } from "./change-lines";

const EDITS_AT_ONCE = 25;

function OneEdit({ edit }: { edit: Edit }): ReactNode {
  const lines = useMemo(() => describeEdit(KINDS, edit), [edit]);
  return (
    <li className="flex flex-col gap-1 px-3 py-2.5">
      <p className="text-xs wrap-anywhere text-muted">
        {capitalise(edit.kind)} <span className="font-mono text-fg">{labelOf(KINDS, edit)}</span>
      </p>
      <ChangeLines lines={lines.length > 0 ? lines : ["No difference"]} />
    </li>
  );
}

/** What some edits change, in plain words. */
export function ChangeList({ edits, className }: { edits: readonly Edit[]; className?: string }): ReactNode {
  const [shown, setShown] = useState(EDITS_AT_ONCE);
  if (edits.length === 0) return <p className={cn("text-muted", className)}>Nothing changes.</p>;
  return (
    <Card className={className}>
      <ul aria-label="Changes" className="divide-y">
        {edits.slice(0, shown).map((edit) => (
          <OneEdit key={`${edit.kind} ${edit.key}`} edit={edit} />
        ))}
      </ul>
      {edits.length > shown && (
        <div className="border-t p-1.5">
          <Button variant="ghost" size="sm" onClick={() => setShown(shown * 4)}>
            Show more ({formatCount(edits.length - shown)} left)
          </Button>
        </div>
      )}
    </Card>
  );
}
