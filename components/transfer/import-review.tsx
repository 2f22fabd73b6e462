"use client";

import { useState, type ReactNode } from "react";
import { useWrite } from "@/components/changes/use-write";
import { FormError } from "@/components/ui/field";
import { countOf } from "@/lib/base/text/format";
import type { ImportPreview } from "@/lib/features/transfer";
import { summariseImport } from "@/lib/features/transfer/model";
import { ChangeList } from "../changes/change-list";
import { CommentField } from "../changes/comment-field";
import { Consequences } from "../changes/consequences";
import { useActions } from "../data/data-provider";
import { Button } from "../ui/button";
import { Section } from "../ui/card";
import { ImportNotes } from "./import-notes";

interface ImportReviewProps {
  file: { content: string; environment: string | null };
  preview: ImportPreview;
  onImported(): void;
  /** Reads the difference again. */
  onStale(): void;
}

export function ImportReview({ file, preview, onImported, onStale }: ImportReviewProps): ReactNode {
  const { edits, notes, fingerprint } = preview;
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
          <Button type="submit" variant="primary" loading={apply.pending}>
            Apply {countOf(edits.length, "change")}
          </Button>
        </form>
      )}
    </Section>
  );
}
