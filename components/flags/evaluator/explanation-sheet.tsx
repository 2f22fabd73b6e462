"use client";

import { useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { CopyButton } from "@/components/ui/copy-button";
import { EnvironmentBadge } from "@/components/ui/environment-badge";
import { ButtonLink } from "@/components/ui/link";
import { Sheet } from "@/components/ui/sheet";
import { AbsoluteTime } from "@/components/ui/time";
import { setUrlParams } from "@/components/ui/use-url-state";
import type { Subjects } from "./subjects";
import { addressWith, columnName, type Column } from "./use-columns";

interface ExplanationSheetProps {
  subjects: Subjects;
  environment: string;
  at: string;
  columns: readonly Column[];
}

/** Explains the cell that the address names: `flag` or `logger`, and `for`, the context's number. */
export function ExplanationSheet({ subjects, environment, at, columns }: ExplanationSheetProps): ReactNode {
  const { noun } = subjects;
  const params = useSearchParams();
  const key = params.get(noun);
  const column = columns[Number(params.get("for")) - 1] ?? columns[0];
  if (!key || !column) return null;

  const page =
    noun === "flag" ? `/flags/${encodeURIComponent(key)}` : `/loggers?q=${encodeURIComponent(key)}`;
  return (
    <Sheet
      open
      onOpenChange={() => setUrlParams({ [noun]: null, for: null })}
      title={<span className="font-mono">{subjects.label(key)}</span>}
      description={
        <>
          For <span className="font-medium text-fg">{columnName(column, columns.indexOf(column))}</span> in{" "}
          <EnvironmentBadge environment={environment} />
          {at && (
            <>
              {" "}
              on <AbsoluteTime value={at} />
            </>
          )}
        </>
      }
      footer={
        <>
          <CopyButton value={() => addressWith(columns)}>Copy link</CopyButton>
          <ButtonLink href={page}>Open the {noun}</ButtonLink>
        </>
      }
    >
      {subjects.explanation(key, column.context)}
    </Sheet>
  );
}
