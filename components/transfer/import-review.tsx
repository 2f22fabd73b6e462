"use client";

import { memo, useState, type ReactNode } from "react";
import { useApproval } from "@/components/changes/use-approval";
import { useWrite } from "@/components/changes/use-write";
import { FormError } from "@/components/ui/field";
import { countOf, formatCount } from "@/lib/base/text/format";
import {
  groupOf,
  NOTE_HEADINGS,
  summariseImport,
  type ImportNote,
  type NoteGroup,
} from "@/lib/features/transfer/model";
import { ChangeList } from "../changes/change-list";
import { CommentField } from "../changes/comment-field";
import { Consequences } from "../changes/consequences";
import { useActions } from "../data/data-provider";
import type { QueryData } from "../data/query-key";
import { Banner } from "../ui/banner";
import { Button } from "../ui/button";
import { Section } from "../ui/card";
import { WarningList } from "../warnings/warning-list";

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
function ImportNotes({ notes }: { notes: readonly ImportNote[] }): ReactNode {
  return (["warning", "disabled", "skipped", "info"] as const).map((group) => (
    <NoteList key={group} group={group} notes={notes.filter((note) => groupOf(note) === group)} />
  ));
}

interface ImportReviewProps {
  file: { content: string; environment: string | null };
  preview: QueryData<"transfer.preview">;
  onImported(): void;
  /** Reads the difference again. */
  onStale(): void;
}

type ApplyButtonProps = ImportReviewProps["file"] & { changes: number; pending: boolean };

/** Memoised, since each render of its query goes through the whole file. */
const ApplyButton = memo(function ApplyButton({ changes, pending, ...file }: ApplyButtonProps): ReactNode {
  const approval = useApproval({ verb: "applyReviewedImport", input: file });
  return (
    <Button type="submit" variant="primary" loading={pending || approval.asking}>
      {approval.label(`Apply ${countOf(changes, "change")}`)}
    </Button>
  );
});

export function ImportReview({ file, preview, onImported, onStale }: ImportReviewProps): ReactNode {
  const { edits, notes, warnings, fingerprint } = preview;
  const [comment, setComment] = useState("");
  const apply = useWrite(useActions().applyReviewedImportAction, {
    success: (done) => `Imported ${countOf(done.changes, "change")}`,
  });

  function submit(): void {
    apply
      .run({ ...file, fingerprint }, { comment })
      .then(onImported, (error: { code: string }) => error.code === "conflict" && onStale());
  }

  return (
    <Section title="Review" description={<span role="status">{summariseImport(preview)}</span>}>
      <ImportNotes notes={notes} />
      <WarningList warnings={warnings} />
      <ChangeList edits={edits} />
      <Consequences edits={edits} />
      <FormError error={apply.error} />
      {edits.length > 0 && (
        <form
          className="flex flex-wrap items-end gap-3"
          onSubmit={(event) => {
            event.preventDefault();
            submit();
          }}
        >
          <CommentField value={comment} onValueChange={setComment} className="min-w-52 flex-1" />
          <ApplyButton {...file} changes={edits.length} pending={apply.pending} />
        </form>
      )}
    </Section>
  );
}
