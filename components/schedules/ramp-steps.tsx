"use client";

import { Plus, X } from "lucide-react";
import type { ReactNode } from "react";
import { AmountInput } from "@/components/forms/amount-input";
import type { DurationUnit } from "@/components/forms/duration";
import { messageAt } from "@/components/forms/issues";
import { IconButton } from "@/components/ui/button";
import { useListFocus } from "@/components/ui/use-list-focus";
import type { Issue } from "@/lib/base/errors";
import { LIMITS } from "@/lib/base/limits";
import { Button } from "../ui/button";
import { FieldGroup } from "../ui/field";
import { Select } from "../ui/select";
import type { RampStep } from "./draft";

const UNITS: DurationUnit[] = ["seconds", "minutes", "hours", "days"];

interface RampStepsProps {
  steps: RampStep[];
  onChange: (steps: RampStep[]) => void;
  /** With paths that start at a step's index. */
  issues: readonly Issue[];
}

export function RampSteps({ steps, onChange, issues }: RampStepsProps): ReactNode {
  const focus = useListFocus(steps.length);
  const change = (index: number, changes: Partial<RampStep>): void =>
    onChange(steps.map((step, i) => (i === index ? { ...step, ...changes } : step)));
  function add(): void {
    const id = Math.max(...steps.map((step) => step.id)) + 1;
    focus.follow(steps.length);
    onChange([...steps, { amount: 1, unit: "hours", ...steps.at(-1), id, percentage: 100 }]);
  }
  function remove(index: number): void {
    focus.follow(index);
    onChange(steps.toSpliced(index, 1));
  }

  return (
    <FieldGroup label="Steps">
      <div {...focus.list} className="flex flex-col gap-1.5">
        {steps.map(({ id, percentage, amount, unit }, index) => {
          const name = `step ${index + 1}`;
          const [valueError, waitError] = ["value", "wait"].map((field) => messageAt(issues, index, field));
          return (
            <div key={id} role="group" aria-label={`Step ${index + 1}`} className="flex flex-col gap-1">
              <div className="flex items-center gap-1.5">
                <div className="flex w-52 min-w-0 items-center gap-1.5 sm:w-56">
                  {index === 0 ? (
                    "At the start"
                  ) : (
                    <>
                      After
                      <AmountInput
                        aria-label={`Wait before ${name}`}
                        aria-invalid={waitError ? true : undefined}
                        className="w-12 sm:w-16"
                        value={amount}
                        onValueChange={(next) => change(index, { amount: next })}
                      />
                      <Select
                        aria-label={`Unit of the wait before ${name}`}
                        className="grow"
                        options={UNITS}
                        value={unit}
                        onValueChange={(next) => change(index, { unit: next })}
                      />
                    </>
                  )}
                </div>
                to
                <AmountInput
                  aria-label={`Percentage of ${name}`}
                  aria-invalid={valueError ? true : undefined}
                  className="w-14 sm:w-18"
                  value={percentage}
                  onValueChange={(next) => change(index, { percentage: next })}
                />
                %
                <IconButton
                  label={`Remove ${name}`}
                  size="sm"
                  disabled={steps.length <= 2}
                  onClick={() => remove(index)}
                >
                  <X />
                </IconButton>
              </div>
              {(valueError ?? waitError) && (
                <p role="alert" className="text-xs text-danger">
                  {valueError ?? waitError}
                </p>
              )}
            </div>
          );
        })}
      </div>
      <Button
        size="sm"
        variant="ghost"
        className="w-fit"
        disabled={steps.length >= LIMITS.stepsPerSchedule}
        onClick={add}
      >
        <Plus />
        Add step
      </Button>
    </FieldGroup>
  );
}
