import { STATUS_OF } from "@/lib/core/errors";
import { toFailure } from "@/lib/server/runtime/failure";
import { sharedRuntime } from "@/lib/server/runtime/runtime";

export function failureResponse(error: unknown): Response {
  const failure = toFailure(sharedRuntime(), error);
  return Response.json({ failure }, { status: STATUS_OF[failure.code] });
}
