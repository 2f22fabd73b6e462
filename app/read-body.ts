import { DimmerError, invalid } from "@/lib/base/errors";
import { KIB, MIB } from "@/lib/base/size";

/** Refuses a body before it is read, since Next would read any amount. */
export function checkLength(request: Request, mostBytes: number): void {
  if (Number(request.headers.get("content-length") ?? Infinity) <= mostBytes) return;
  const most = mostBytes < MIB ? `${mostBytes / KIB} KiB` : `${mostBytes / MIB} MiB`;
  throw new DimmerError("too_large", `A request states its length, of at most ${most}.`);
}

export async function readJson(request: Request, mostBytes: number): Promise<unknown> {
  checkLength(request, mostBytes);
  return request.json().catch(() => Promise.reject(invalid([], "The body is not valid JSON.")));
}
