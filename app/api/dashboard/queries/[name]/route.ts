import { failureResponse } from "@/app/failure-response";
import { runQuery } from "@/app/run-query";
import { currentCaller } from "@/app/session";
import { DimmerError, invalid } from "@/lib/base/errors";
import { LIMITS } from "@/lib/base/limits";
import { MIB } from "@/lib/base/size";

async function readInput(request: Request): Promise<unknown> {
  if (!(Number(request.headers.get("content-length") ?? Infinity) <= LIMITS.managementBodyBytes)) {
    throw new DimmerError(
      "too_large",
      `A request states its length, of at most ${LIMITS.managementBodyBytes / MIB} MiB.`,
    );
  }
  return request.json().catch(() => Promise.reject(invalid([], "The body is not valid JSON.")));
}

/** Reads for the dashboard. Server actions would not do, as Next runs them one at a time. POST, since an input may be a whole draft. */
export async function POST(
  request: Request,
  { params }: { params: Promise<{ name: string }> },
): Promise<Response> {
  try {
    const caller = await currentCaller();
    const body = await runQuery(caller, (await params).name, await readInput(request));
    return new Response(body as Uint8Array<ArrayBuffer>, {
      headers: { "content-type": "application/json", "cache-control": "no-store" },
    });
  } catch (error) {
    return failureResponse(error);
  }
}
