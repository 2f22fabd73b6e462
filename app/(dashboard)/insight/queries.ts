export { getMissingFlags as missing } from "@/lib/features/flags/missing";
export { getStaleFlags as stale } from "@/lib/features/flags/stale";
export { getUsageChart as chart } from "@/lib/features/insight/usage/chart";
export { getReaders as readers } from "@/lib/features/insight/usage/readers";
