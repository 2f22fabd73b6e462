import { and, eq } from "drizzle-orm";
import type { Runtime } from "@/lib/kernel/runtime/runtime";
import { systemCaller } from "@/lib/kernel/write/caller";
import { write } from "@/lib/kernel/write/write";
import type { WebhookRow } from "./outbox";
import { updateWebhook } from "./store";
import { webhooks } from "./tables";

/** After a 410, unless the webhook has been given another address meanwhile. */
export async function pauseGoneWebhook(runtime: Runtime, { id, url }: WebhookRow): Promise<void> {
  await write(systemCaller(runtime.defaultScope, "webhooks"), async (change) => {
    const [stored] = await change.tx
      .select()
      .from(webhooks)
      .where(and(eq(webhooks.id, id), eq(webhooks.url, url), eq(webhooks.enabled, true)));
    const pausedReason = "The receiver answered 410 Gone.";
    if (stored) await updateWebhook(change, stored, { enabled: false, pausedReason }, "paused");
  });
}
