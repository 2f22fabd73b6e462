export { getAccount as account } from "@/lib/server/people/account";
export { keysHeldBy as heldKeys, listUsers as list } from "@/lib/server/people/read";
