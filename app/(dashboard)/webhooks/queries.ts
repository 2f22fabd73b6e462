export { listDeliveries as deliveries, listWebhooks as list } from "@/lib/server/webhooks/read";
