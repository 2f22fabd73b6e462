export { findBoostTargets as targets, getBoostReach as reach } from "@/lib/server/boosts/targets";
export { listShownBoosts as list } from "@/lib/server/boosts/verbs";
