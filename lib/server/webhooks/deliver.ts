import { and, asc, eq, lte, sql } from "drizzle-orm";
import { webhookDeliveries as deliveries } from "@/lib/db/schema";
import { announce } from "../runtime/notices";
import type { Runtime } from "../runtime/runtime";
import { addressPolicy } from "./addresses";
import type { WebhookRow } from "./outbox";
import { ATTEMPT_MS, post } from "./post";

/** The waits between attempts: eight attempts over about eighteen hours. */
const RETRY_SECONDS = [5, 60, 300, 1_800, 7_200, 18_000, 36_000];
/** A claimed delivery whose node died is due again after this. */
const CLAIM_MS = 2 * ATTEMPT_MS;

/** Takes the oldest delivery that is due, in such a way that no other node does. */
async function claim(
  { database }: Runtime,
  webhook: WebhookRow,
): Promise<typeof deliveries.$inferSelect | undefined> {
  const now = new Date();
  const due = database.sql
    .select({ id: deliveries.id })
    .from(deliveries)
    .where(
      and(
        eq(deliveries.webhookId, webhook.id),
        eq(deliveries.status, "pending"),
        lte(deliveries.nextAttemptAt, now),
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

/** Attempts one delivery, and says whether there was one. */
export async function deliverNext(
  runtime: Runtime,
  webhook: WebhookRow,
  stopping: AbortSignal,
): Promise<boolean> {
  const delivery = await claim(runtime, webhook);
  if (!delivery) return false;
  const { delivered, outcome, gone } = await post(webhook, delivery, addressPolicy(runtime), stopping);
  const wait = delivered || gone ? undefined : RETRY_SECONDS[delivery.attempts - 1];
  const next = wait
    ? { nextAttemptAt: new Date(Date.now() + wait * 1000) }
    : ({ nextAttemptAt: null, status: delivered ? "delivered" : "failed" } as const);
  await runtime.database.sql
    .update(deliveries)
    .set({ outcome, ...next })
    .where(eq(deliveries.id, delivery.id));
  announce(runtime, "webhooks");
  return true;
}
