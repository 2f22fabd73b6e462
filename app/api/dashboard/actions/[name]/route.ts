import { ACTIONS } from "@/app/_features";
import { failureResponse } from "@/app/failure-response";
import { unknownName } from "@/app/unknown-name";
import { encodeJson } from "@/lib/kernel/paced-json";

/**
 * Writes for the dashboard, by name. Next's server actions would not do: their ids differ in every build, so a tab
 * that was opened before an upgrade could not even kill a flag.
 */
export async function POST(
  request: Request,
  { params }: { params: Promise<{ name: string }> },
): Promise<Response> {
  try {
    const { name } = await params;
    const action = Object.entries(ACTIONS).find(([known]) => known === name)?.[1];
    if (!action) throw unknownName("action", name);
    const body = await encodeJson({ ok: true, ...(await action.answer(request)) });
    return new Response(body as Uint8Array<ArrayBuffer>, {
      headers: { "content-type": "application/json", "cache-control": "no-store" },
    });
  } catch (error) {
    return failureResponse(error);
  }
}
