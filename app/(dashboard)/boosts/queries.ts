export { findBoostTargets as targets, getBoostReach as reach } from "@/lib/server/boosts/targets";
export { listBoosts as list } from "@/lib/server/boosts/verbs";
