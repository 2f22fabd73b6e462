export { findBoostTargets as targets, getBoostReach as reach } from "@/lib/features/levels/boosts/targets";
export { listShownBoosts as list } from "@/lib/features/levels/boosts/verbs";
