"use client";

import { useState, type ReactNode } from "react";
import { formatCount } from "@/lib/base/text/format";
import { groupOf, NOTE_HEADINGS, type ImportNote, type NoteGroup } from "@/lib/features/transfer/model";
import { Banner } from "../ui/banner";
import { Button } from "../ui/button";

const NOTES_AT_ONCE = 20;

function NoteList({ group, notes }: { group: NoteGroup; notes: ImportNote[] }): ReactNode {
  const [all, setAll] = useState(false);
  if (notes.length === 0) return null;
  const shown = all ? notes : notes.slice(0, NOTES_AT_ONCE);
  return (
    <Banner tone={group === "info" ? "info" : "warning"} title={NOTE_HEADINGS[group]}>
      <ul aria-label={NOTE_HEADINGS[group]} className="flex list-disc flex-col gap-1 pl-4 wrap-anywhere">
        {shown.map(({ flag, environment, message }, index) => (
          <li key={index}>
            {(flag ?? environment) && (
              <span className="font-medium">{[flag, environment].filter(Boolean).join(" in ")}: </span>
            )}
            {message}
          </li>
        ))}
      </ul>
      {shown.length < notes.length && (
        <Button size="sm" className="mt-2" onClick={() => setAll(true)}>
          Show all {formatCount(notes.length)}
        </Button>
      )}
    </Banner>
  );
}

/** What needs doing first, what did not carry over, and then what is only good to know. */
export function ImportNotes({ notes }: { notes: readonly ImportNote[] }): ReactNode {
  return (["warning", "disabled", "skipped", "info"] as const).map((group) => (
    <NoteList key={group} group={group} notes={notes.filter((note) => groupOf(note) === group)} />
  ));
}
