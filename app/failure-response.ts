import { STATUS_OF } from "@/lib/base/errors";
import { toFailure } from "@/lib/kernel/runtime/failure";
import { sharedRuntime } from "@/lib/kernel/runtime/runtime";

export function failureResponse(error: unknown): Response {
  const failure = toFailure(sharedRuntime(), error);
  return Response.json({ failure }, { status: STATUS_OF[failure.code] });
}
