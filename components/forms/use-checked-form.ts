import { useState, type FormEvent } from "react";
import { isDimmerError, type Issue } from "@/lib/base/errors";
import { focusFirstInvalid } from "./focus-invalid";

interface CheckedForm<Value> {
  value: Value;
  change: (changes: Partial<Value>) => void;
  /** Empty until the first attempt, so that nobody is scolded for a field that they have not reached. */
  issues: readonly Issue[];
  /** A failure that belongs to no field. */
  error?: string;
  submit: (event: FormEvent) => Promise<void>;
}

/** A form over one document, whose editors change several fields at once and take issues by path. */
export function useCheckedForm<Value extends object>(
  initial: Value,
  check: (value: Value) => readonly Issue[],
  send: (value: Value) => Promise<unknown>,
): CheckedForm<Value> {
  const [value, setValue] = useState(initial);
  const [attempted, setAttempted] = useState(false);
  const [failure, setFailure] = useState<Error>();
  const refused = isDimmerError(failure) ? failure.issues.filter(({ path }) => String(path[0]) in value) : [];
  return {
    value,
    issues: attempted ? [...check(value), ...refused] : [],
    error: refused.length === 0 ? failure?.message : undefined,
    change(changes) {
      setFailure(undefined);
      setValue((current) => ({ ...current, ...changes }));
    },
    async submit(event) {
      event.preventDefault();
      setAttempted(true);
      setFailure(undefined);
      if (check(value).length === 0) await send(value).catch(setFailure);
      focusFirstInvalid();
    },
  };
}
