import { z } from "zod";
import { DELIVERY_STATUSES, webhookSchema } from "@/lib/core/schema/webhook";
import {
  deliveryFilterSchema,
  getDelivery,
  getWebhook,
  listDeliveries,
  listWebhooks,
  type Delivery,
  type WebhookView,
} from "@/lib/server/webhooks/read";
import {
  createWebhook,
  deleteWebhook,
  replaceWebhook,
  retryDelivery,
  rotateWebhookSecret,
  testWebhook,
} from "@/lib/server/webhooks/verbs";
import { callerOf } from "../http/authenticate";
import type { CapabilityApi } from "../http/capability";
import { memoryList } from "../jsonapi/list";
import { queryList } from "../jsonapi/query-list";
import { defineResource } from "../jsonapi/resource";

const time = z.iso.datetime();

const webhooks = defineResource<WebhookView>({
  path: "webhooks",
  type: "webhook",
  fields: webhookSchema.extend({
    secret: z
      .string()
      .optional()
      .describe("For checking signatures. Only the answers to a creation and a rotation have it."),
    oldSecretEndsAt: time.nullable(),
    heldUntil: time.nullable().describe("Nothing is sent before this: the receiver asked, with Retry-After."),
    pausedReason: z.string().nullable().describe("Why Dimmer paused it."),
    version: z.int(),
    createdAt: time,
  }),
  present: (webhook) => ({ ...webhook }),
  list: memoryList<WebhookView>({
    role: listWebhooks.role,
    items: async (request) =>
      (await listWebhooks(callerOf(request), {})).map(({ latest, ...webhook }) => webhook),
    sorts: { created_at: (webhook) => webhook.createdAt.getTime(), name: (webhook) => webhook.name },
  }),
  get: getWebhook,
  create: createWebhook,
  replace: replaceWebhook,
  remove: deleteWebhook,
  actions: { test: testWebhook, rotate: rotateWebhookSecret },
});

const deliveries = defineResource<Delivery>({
  path: "webhook-deliveries",
  type: "webhook_delivery",
  fields: z.object({
    webhookId: z.string(),
    summary: z.string(),
    body: z.string(),
    status: z.enum(DELIVERY_STATUSES),
    attempts: z.int(),
    outcome: z.string().nullable().describe("How the last attempt went."),
    lastAttemptAt: time.nullable(),
    nextAttemptAt: time.nullable(),
    createdAt: time,
  }),
  present: (delivery) => ({ ...delivery }),
  list: queryList(listDeliveries, deliveryFilterSchema),
  get: getDelivery,
  actions: { retry: retryDelivery },
});

export const webhooksApi: CapabilityApi = { resources: [webhooks, deliveries] };
