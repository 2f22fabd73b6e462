import type { FieldValues, Path, UseFormSetError } from "react-hook-form";
import { DimmerError, isDimmerError, type Failure } from "@/lib/base/errors";

export const UNREACHABLE = "The server did not answer. Check your connection and try again.";

export function fromFailure({ code, message, issues, details }: Failure): DimmerError {
  return new DimmerError(code, message, { issues, details });
}

/** Puts a failed write's issues at their fields. Whatever concerns none of `fields` becomes the form's `root` error. */
export function showOnForm<Values extends FieldValues>(
  error: unknown,
  setError: UseFormSetError<Values>,
  fields: readonly (keyof Values)[],
): void {
  const issues = isDimmerError(error)
    ? error.issues.filter(({ path }) => fields.includes(path[0] as keyof Values))
    : [];
  issues.forEach(({ path, message }, index) =>
    setError(path.join(".") as Path<Values>, { message }, { shouldFocus: index === 0 }),
  );
  if (issues.length === 0)
    setError("root", { message: error instanceof Error ? error.message : UNREACHABLE });
}
