export { oldSecretHolders } from "@/lib/server/keys/holders";
export { listKeys as list } from "@/lib/server/keys/read";
