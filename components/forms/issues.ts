import type { Issue, Path } from "@/lib/base/errors";

/** The issues at or below `at`, with paths that start from there. */
export function issuesUnder(issues: readonly Issue[], ...at: Path): Issue[] {
  return issues
    .filter(({ path }) => at.every((step, i) => String(path[i]) === String(step)))
    .map(({ path, message }) => ({ path: path.slice(at.length), message }));
}

export function messageAt(issues: readonly Issue[], ...at: Path): string | undefined {
  return issuesUnder(issues, ...at)[0]?.message;
}

/** Flattens react-hook-form's errors for a field, such as `errors.conditions`. */
export function issuesFromErrors(errors: unknown, path: Path = []): Issue[] {
  if (typeof errors !== "object" || errors === null) return [];
  if ("message" in errors && typeof errors.message === "string") return [{ path, message: errors.message }];
  return Object.entries(errors).flatMap(([step, inner]) => {
    if (step === "ref") return [];
    return issuesFromErrors(
      inner,
      step === "root" ? path : [...path, /^\d+$/.test(step) ? Number(step) : step],
    );
  });
}
