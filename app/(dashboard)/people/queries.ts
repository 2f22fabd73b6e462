export { getAccount as account } from "@/lib/features/access/people/account";
export { keysHeldBy as heldKeys, listUsers as list } from "@/lib/features/access/people/read";
