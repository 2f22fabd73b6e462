export { listHistory as list } from "@/lib/server/audit/list";
export { previewUndo } from "@/lib/server/audit/undo";
