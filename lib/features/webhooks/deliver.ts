import { and, asc, eq, exists, isNull, lt, lte, or, sql } from "drizzle-orm";
import { announce } from "@/lib/kernel/runtime/notices";
import type { Runtime } from "@/lib/kernel/runtime/runtime";
import { systemCaller } from "@/lib/kernel/write/caller";
import { write } from "@/lib/kernel/write/write";
import { addressPolicy } from "./addresses";
import type { WebhookRow } from "./outbox";
import { ATTEMPT_MS, post } from "./post";
import { updateWebhook } from "./store";
import { webhookDeliveries as deliveries, webhooks } from "./tables";
import { retryWaitMs } from "./waits";

/** A claimed delivery whose node died is due again after this. */
const CLAIM_MS = 2 * ATTEMPT_MS;

/** Takes the oldest delivery that is due, in such a way that no other node does. */
async function claim(
  { database }: Runtime,
  webhook: WebhookRow,
): Promise<typeof deliveries.$inferSelect | undefined> {
  const now = new Date();
  // Asked of the database, since the webhook may have been held, paused or given a new address a moment ago.
  const open = database.sql
    .select({ id: webhooks.id })
    .from(webhooks)
    .where(
      and(
        eq(webhooks.id, webhook.id),
        eq(webhooks.version, webhook.version),
        or(isNull(webhooks.heldUntil), lte(webhooks.heldUntil, now)),
      ),
    );
  const due = database.sql
    .select({ id: deliveries.id })
    .from(deliveries)
    .where(
      and(
        eq(deliveries.webhookId, webhook.id),
        eq(deliveries.status, "pending"),
        lte(deliveries.nextAttemptAt, now),
        exists(open),
      ),
    )
    .orderBy(asc(deliveries.nextAttemptAt))
    .limit(1)
    .for("update", { skipLocked: true });
  const [claimed] = await database.sql
    .update(deliveries)
    .set({
      attempts: sql`${deliveries.attempts} + 1`,
      lastAttemptAt: now,
      nextAttemptAt: new Date(now.getTime() + CLAIM_MS),
    })
    // A scalar subquery runs once. With `in`, the planner may run it again and claim a second row.
    .where(eq(deliveries.id, due))
    .returning();
  return claimed;
}

/** A receiver that asks us to wait means that for all messages, not only for the one that it refused. */
async function hold({ database }: Runtime, { id, url }: WebhookRow, heldUntil: Date): Promise<void> {
  const notHeldLonger = or(isNull(webhooks.heldUntil), lt(webhooks.heldUntil, heldUntil));
  await database.sql
    .update(webhooks)
    .set({ heldUntil })
    .where(and(eq(webhooks.id, id), eq(webhooks.url, url), notHeldLonger));
}

/** Attempts one delivery, and says whether there was one. */
export async function deliverNext(
  runtime: Runtime,
  webhook: WebhookRow,
  stopping: AbortSignal,
): Promise<boolean> {
  const delivery = await claim(runtime, webhook);
  if (!delivery) return false;
  const { delivered, outcome, gone, holdMs } = await post(
    webhook,
    delivery,
    addressPolicy(runtime),
    stopping,
  );
  if (gone) await pauseGoneWebhook(runtime, webhook);
  else if (holdMs) await hold(runtime, webhook, new Date(Date.now() + holdMs));
  const wait = delivered || gone ? undefined : retryWaitMs(delivery.attempts);
  const next = wait
    ? { nextAttemptAt: new Date(Date.now() + Math.max(wait, holdMs ?? 0)) }
    : ({ nextAttemptAt: null, status: delivered ? "delivered" : "failed" } as const);
  await runtime.database.sql
    .update(deliveries)
    .set({ outcome, ...next })
    .where(eq(deliveries.id, delivery.id));
  announce(runtime, "webhooks");
  return true;
}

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
