import type { Json } from "./json";

export type ErrorCode =
  | "invalid"
  | "unauthenticated"
  | "forbidden"
  | "not_found"
  | "conflict"
  | "in_use"
  | "too_large"
  | "rate_limited"
  | "unavailable"
  | "internal";

export const STATUS_OF: Record<ErrorCode, number> = {
  invalid: 400,
  unauthenticated: 401,
  forbidden: 403,
  not_found: 404,
  conflict: 409,
  in_use: 409,
  too_large: 413,
  rate_limited: 429,
  internal: 500,
  unavailable: 503,
};

export type Path = readonly (string | number)[];

/** One thing wrong with an input, and where in the input it stands. */
export interface Issue {
  path: Path;
  message: string;
}

/** An error in the form that crosses the wire to the dashboard. */
export interface Failure {
  code: ErrorCode;
  message: string;
  issues: readonly Issue[];
  details?: Json;
}

/** An error whose message is meant for the user. */
export class DimmerError extends Error implements Failure {
  override readonly name = "DimmerError";
  readonly code: ErrorCode;
  readonly issues: readonly Issue[];
  readonly details?: Json;

  constructor(code: ErrorCode, message: string, extra: { issues?: readonly Issue[]; details?: Json } = {}) {
    super(message);
    this.code = code;
    this.issues = extra.issues ?? [];
    this.details = extra.details;
  }
}

/** Checks the name, since Next bundles a second copy of this class and `instanceof` fails across the two. */
export function isDimmerError(error: unknown): error is DimmerError {
  return error instanceof Error && error.name === "DimmerError";
}

export function invalid(path: Path, message: string): DimmerError {
  return new DimmerError("invalid", message, { issues: [{ path, message }] });
}

/** The input is sound, but cannot apply as things stand. `path` is the field to blame, if there is one. */
export function conflict(message: string, path?: Path): DimmerError {
  return new DimmerError("conflict", message, { issues: path && [{ path, message }] });
}

export function notFound(noun: string, key: string): DimmerError {
  return new DimmerError("not_found", `There is no ${noun} "${key}".`);
}

/** The same error, with its issues pointing elsewhere. Any other kind of error is given back as it is. */
export function moveIssues(error: unknown, move: (path: Path) => Path): unknown {
  if (!isDimmerError(error)) return error;
  const issues = error.issues.map(({ path, message }) => ({ path: move(path), message }));
  return new DimmerError(error.code, error.message, { issues, details: error.details });
}

/** `environments.production.rules[0]` */
export function formatPath(path: Path): string {
  return path
    .map((step, i) => (typeof step === "number" ? `[${step}]` : i === 0 ? step : `.${step}`))
    .join("");
}
