import { action } from "@/app/action";
import {
  createWebhook,
  deleteWebhook,
  replaceWebhook,
  retryDelivery,
  rotateWebhookSecret,
  testWebhook,
} from "@/lib/features/webhooks";

export const createWebhookAction = action(createWebhook);
export const replaceWebhookAction = action(replaceWebhook);
export const deleteWebhookAction = action(deleteWebhook);
export const rotateWebhookSecretAction = action(rotateWebhookSecret);
export const testWebhookAction = action(testWebhook);
export const retryDeliveryAction = action(retryDelivery);
