"use server";

import { action } from "@/app/action";
import * as verbs from "@/lib/features/webhooks/verbs";

export const create = action(verbs.createWebhook);
export const replace = action(verbs.replaceWebhook);
export const remove = action(verbs.deleteWebhook);
export const rotate = action(verbs.rotateWebhookSecret);
export const test = action(verbs.testWebhook);
export const retry = action(verbs.retryDelivery);
