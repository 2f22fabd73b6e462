export { getSearchIndex as searchIndex } from "@/lib/features/dashboard/search-index";
export { getShell as get } from "@/lib/features/dashboard/shell";
