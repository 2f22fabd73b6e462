"use client";

import { Undo2 } from "lucide-react";
import type { ReactNode } from "react";
import { bucketsName, describeBucketing } from "@/lib/features/flags/model";
import { Button } from "../../ui/button";
import { FieldGroup } from "../../ui/field";
import type { RuleEditorProps } from "./rule-editor-props";

/** Says whose buckets an imported rule uses, and offers ours. Nothing for a rule that has always had ours. */
export function ImportedBuckets({ rule, saved, onChange, disabled }: RuleEditorProps): ReactNode {
  const { bucketing } = rule;
  if (!bucketing && !saved?.bucketing) return null;

  function switchToOwn(): void {
    // Our default id is not Unleash's, and a context that was written for Unleash would have none.
    const stickyBy = rule.stickyBy ?? (bucketing?.kind === "unleash" ? "userId" : undefined);
    onChange({ ...rule, bucketing: undefined, stickyBy });
  }

  return (
    <FieldGroup
      label="Buckets"
      hint={
        bucketing
          ? "Kept from the import, so that everyone has the answer that they had there. SDKs before 0.2.0 serve the safe value in place of a rollout or a split."
          : "Once you save, the groups are drawn anew, and people may lose the feature or switch variants."
      }
    >
      <div className="flex flex-wrap items-center justify-between gap-2">
        <span className="min-w-0 wrap-anywhere">{describeBucketing(bucketing)}</span>
        {!disabled && (
          <Button
            size="sm"
            onClick={
              bucketing
                ? switchToOwn
                : () => onChange({ ...rule, bucketing: saved?.bucketing, stickyBy: saved?.stickyBy })
            }
          >
            {!bucketing && <Undo2 />}
            {bucketing ? "Use Dimmer's own" : `Keep ${bucketsName(saved?.bucketing)}`}
          </Button>
        )}
      </div>
    </FieldGroup>
  );
}
