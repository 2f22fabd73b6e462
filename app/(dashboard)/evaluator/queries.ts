export { getSnapshot as snapshot, getSnapshotVersion as version } from "@/lib/features/history/snapshot-at";
export { listCodeLevels as codeLevels } from "@/lib/features/levels/loggers/code-levels";
