export { WEBHOOK_KINDS, webhookSchema, type WebhookSettings } from "./schema";
