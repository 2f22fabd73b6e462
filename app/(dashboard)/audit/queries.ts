export { listHistory as list } from "@/lib/features/history/list";
export { previewUndo } from "@/lib/features/history/undo";
