export { getSample as sample } from "@/lib/server/contexts/sample";
export { getSuggestions as suggestions } from "@/lib/server/contexts/suggestions";
export { getContext as get, listContexts as list } from "@/lib/server/contexts/verbs";
