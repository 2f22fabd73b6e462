"use client";

import type { ReactNode } from "react";
import { FormError } from "@/components/ui/field";
import type { ListChoices, ListReading } from "@/lib/base/lists/read-list";
import { countOf, formatCount, truncate } from "@/lib/base/text/format";
import { Banner } from "../ui/banner";
import { Code } from "../ui/code-block";
import { Field, FieldGroup } from "../ui/field";
import { SegmentedControl } from "../ui/segmented-control";
import { Select } from "../ui/select";

const FIRST_SHOWN = 12;
const LAST_SHOWN = 3;

function Preview({ values, duplicates }: { values: string[]; duplicates: number }): ReactNode {
  const chips = (part: string[]): ReactNode =>
    part.map((value) => <Code key={value}>{truncate(value, 60)}</Code>);
  const hidden = values.length - FIRST_SHOWN - LAST_SHOWN;
  return (
    <div className="flex flex-col gap-2 rounded-lg border p-3">
      <p role="status">
        <strong>{countOf(values.length, "value")}</strong>
        {duplicates > 0 && (
          <span className="text-muted">, after dropping {countOf(duplicates, "duplicate")}</span>
        )}
      </p>
      <div className="flex flex-wrap items-center gap-1">
        {chips(hidden > 0 ? values.slice(0, FIRST_SHOWN) : values)}
        {hidden > 0 && <span className="px-1 text-xs text-muted">… {formatCount(hidden)} more …</span>}
        {hidden > 0 && chips(values.slice(-LAST_SHOWN))}
      </div>
    </div>
  );
}

interface ListReadingViewProps {
  reading: ListReading;
  onChoose: (choices: ListChoices) => void;
}

/** How a list was understood, with a control for each thing that could be understood otherwise. */
export function ListReadingView({ reading, onChoose }: ListReadingViewProps): ReactNode {
  const { heading, columns, skipHeading, column } = reading.layout;
  return (
    <>
      {reading.status === "question" && <Banner role="status">{reading.message}</Banner>}
      {heading.length > 0 && (
        <FieldGroup label={`The list starts with “${truncate(heading.join(" / "), 100)}”`}>
          <SegmentedControl
            aria-label="The top of the list"
            value={skipHeading === undefined ? null : skipHeading ? "skip" : "keep"}
            onValueChange={(choice) => onChoose({ skipHeading: choice === "skip" })}
            options={[
              { value: "skip", label: "A heading: leave it out" },
              { value: "keep", label: "Values: keep them" },
            ]}
          />
        </FieldGroup>
      )}
      {columns.length > 0 && (
        <Field label="Column">
          <Select
            placeholder={column === undefined ? "Choose a column" : undefined}
            value={String(column ?? "")}
            onValueChange={(choice) => onChoose({ column: choice === "all" ? choice : Number(choice) })}
            options={[
              ...columns.map(({ index, name, samples }) => ({
                value: String(index),
                label: truncate(`${name}: ${samples.join(", ")}`, 80),
              })),
              { value: "all", label: "Every column" },
            ]}
          />
        </Field>
      )}
      {reading.status === "refused" && <FormError error={reading.message} />}
      {reading.status === "ready" && <Preview {...reading} />}
      {reading.status === "ready" &&
        reading.warnings.map((warning) => (
          <Banner key={warning} tone="warning">
            {warning}
          </Banner>
        ))}
    </>
  );
}
