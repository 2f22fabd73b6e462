export { getSnapshot as snapshot, getSnapshotVersion as version } from "@/lib/server/evaluator/snapshot";
export { listCodeLevels as codeLevels } from "@/lib/server/evaluator/code-levels";
