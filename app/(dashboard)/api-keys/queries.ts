export { listKeys as list } from "@/lib/features/access/keys/read";
export { oldSecretHolders } from "@/lib/features/insight/instances/old-secret-holders";
