export { listDeliveries as deliveries, listWebhooks as list } from "@/lib/features/webhooks/read";
