import { randomBytes, randomUUID } from "node:crypto";
import { eq } from "drizzle-orm";
import { DimmerError, invalid } from "@/lib/core/errors";
import { sameJson } from "@/lib/core/json";
import { LIMITS } from "@/lib/core/limits";
import { webhookSchema, type WebhookSettings } from "@/lib/core/schema/webhook";
import { webhookDeliveries, webhooks } from "@/lib/db/schema";
import { DAY_MS } from "../reports/bounds";
import type { Change } from "../write/change";
import { rowSchema } from "../write/rows";
import { command } from "../write/verb";
import { addressPolicy, urlProblem } from "./addresses";
import { enqueue, type WebhookRow } from "./outbox";
import { findDelivery, findWebhook, viewOf } from "./read";

const onWebhook = { role: "admin", input: rowSchema } as const;

function newSecret(): string {
  return `whsec_${randomBytes(32).toString("base64")}`;
}

/** Of the URL, only the host: Slack's, for one, has its secret in the path. */
function audited({ name, url, format, environments, kinds, enabled }: WebhookRow): object {
  return { name, host: new URL(url).host, format, environments, kinds, enabled };
}

function record(
  change: Change,
  verb: string,
  id: string,
  before: WebhookRow | null,
  after: WebhookRow | null,
): void {
  change.record({
    kind: "webhook",
    key: id,
    verb,
    before: before && audited(before),
    after: after && audited(after),
  });
}

/** What is stored already passes, so that a webhook can always be paused. */
function check(change: Change, { url, environments }: WebhookSettings, stored?: WebhookRow): void {
  const problem = url === stored?.url ? undefined : urlProblem(url, addressPolicy(change.runtime));
  if (problem) throw invalid(["url"], problem);
  const unknown = environments.find(
    (key) => !change.configuration.environment.has(key) && !stored?.environments.includes(key),
  );
  if (unknown) throw invalid(["environments"], `There is no environment "${unknown}".`);
}

async function update(
  change: Change,
  stored: WebhookRow,
  fields: Partial<WebhookRow>,
  verb: string,
): Promise<WebhookRow> {
  const row = { ...stored, ...fields, version: stored.version + 1 };
  await change.tx.update(webhooks).set(row).where(eq(webhooks.id, row.id));
  record(change, verb, row.id, stored, row);
  return row;
}

function refuseIfPaused({ enabled, name }: WebhookRow): void {
  if (!enabled) throw new DimmerError("conflict", `The webhook "${name}" is paused: resume it first.`);
}

export const createWebhook = command({ role: "admin", input: webhookSchema }, async (change, settings) => {
  check(change, settings);
  if ((await change.tx.$count(webhooks)) >= LIMITS.webhooks)
    throw invalid([], `There can be at most ${LIMITS.webhooks} webhooks.`);
  const row = {
    ...settings,
    id: randomUUID(),
    secret: newSecret(),
    oldSecret: null,
    oldSecretEndsAt: null,
    version: 1,
    createdAt: change.now,
  };
  await change.tx.insert(webhooks).values(row);
  record(change, "created", row.id, null, row);
  return { ...viewOf(row), secret: row.secret };
});

export const replaceWebhook = command(
  { role: "admin", input: webhookSchema.extend(rowSchema.shape) },
  async (change, { id, version, ...settings }) => {
    const stored = await findWebhook(change.tx, { id, version });
    check(change, settings, stored);
    return viewOf(
      sameJson({ ...stored, ...settings }, stored)
        ? stored
        : await update(change, stored, settings, "updated"),
    );
  },
);

export const deleteWebhook = command(onWebhook, async (change, target) => {
  const stored = await findWebhook(change.tx, target);
  await change.tx.delete(webhooks).where(eq(webhooks.id, stored.id));
  record(change, "deleted", stored.id, stored, null);
});

/** For a day, deliveries carry a signature by each secret, so the receiver can switch when it likes. */
export const rotateWebhookSecret = command(onWebhook, async (change, target) => {
  const stored = await findWebhook(change.tx, target);
  const secrets = {
    secret: newSecret(),
    oldSecret: stored.secret,
    oldSecretEndsAt: new Date(change.now.getTime() + DAY_MS),
  };
  return { ...viewOf(await update(change, stored, secrets, "rotated")), secret: secrets.secret };
});

export const testWebhook = command(onWebhook, async (change, target) => {
  const stored = await findWebhook(change.tx, target);
  refuseIfPaused(stored);
  const summary = `A test of the webhook “${stored.name}”`;
  await enqueue(change, stored, [
    {
      id: randomUUID(),
      action: "webhook.test",
      kind: "webhook",
      key: stored.id,
      environments: [],
      summary,
      changes: [],
    },
  ]);
  record(change, "tested", stored.id, stored, stored);
  return viewOf(stored);
});

/** Sends a delivery again now, under the same id, with its retries afresh. */
export const retryDelivery = command(
  { role: "admin", input: rowSchema.pick({ id: true }) },
  async (change, { id }) => {
    const delivery = await findDelivery(change.tx, id);
    const webhook = await findWebhook(change.tx, { id: delivery.webhookId });
    refuseIfPaused(webhook);
    const due = { status: "pending", attempts: 0, outcome: null, nextAttemptAt: change.now } as const;
    await change.tx.update(webhookDeliveries).set(due).where(eq(webhookDeliveries.id, id));
    record(change, "retried", webhook.id, webhook, webhook);
    return { ...delivery, ...due };
  },
);
