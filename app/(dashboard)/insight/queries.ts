export { getUsageChart as chart } from "@/lib/server/usage/chart";
export { getMissingFlags as missing } from "@/lib/server/usage/missing";
export { getReaders as readers } from "@/lib/server/usage/readers";
export { getStaleFlags as stale } from "@/lib/server/usage/stale";
