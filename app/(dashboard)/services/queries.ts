export { getDelivery as delivery, getLagging as lagging } from "@/lib/server/instances/delivery";
export { listInstances as instances } from "@/lib/server/instances/list";
export { getConnected as connected, listServices as list } from "@/lib/server/instances/services";
