import type { ErrorCode } from "@/lib/base/errors";

/** The server's codes, and three for what happens outside it. */
export type ManagementErrorCode = ErrorCode | "approval_pending" | "unreachable" | "unexpected_response";

/** One entry of a JSON:API error document. */
export interface Problem {
  detail: string;
  source?: { pointer?: string; parameter?: string };
  meta?: Record<string, unknown>;
}

/** A call did not do what it asked for. `code` says why. */
export class ManagementError extends Error {
  override readonly name: string = "ManagementError";
  readonly code: ManagementErrorCode;
  /** The HTTP status, or null if no answer came. */
  readonly status: number | null;
  readonly problems: readonly Problem[];

  constructor(
    code: ManagementErrorCode,
    message: string,
    extra: { status?: number; problems?: Problem[]; cause?: unknown } = {},
  ) {
    super(message, { cause: extra.cause });
    this.code = code;
    this.status = extra.status ?? null;
    this.problems = extra.problems ?? [];
  }
}

/** The write touches a protected environment. Nothing has changed yet: it waits as a change request. */
export class ApprovalPendingError extends ManagementError {
  override readonly name = "ApprovalPendingError";
  readonly changeRequestId: string;

  constructor(changeRequestId: string) {
    super(
      "approval_pending",
      `Not applied yet: the change affects a protected environment and waits for approval as change request ${changeRequestId}.`,
      { status: 202 },
    );
    this.changeRequestId = changeRequestId;
  }
}
