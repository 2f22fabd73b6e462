export { getShell as get } from "@/lib/server/shell/queries";
export { getSearchIndex as searchIndex } from "@/lib/server/shell/search-index";
