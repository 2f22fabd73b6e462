export { getDelivery as delivery, getLagging as lagging } from "@/lib/features/insight/instances/delivery";
export { listInstances as instances } from "@/lib/features/insight/instances/list";
export { getConnected as connected, listServices as list } from "@/lib/features/insight/instances/services";
