export { getSample as sample } from "@/lib/features/insight/contexts/sample";
export { getSuggestions as suggestions } from "@/lib/features/insight/contexts/suggestions";
export { getContext as get, listContexts as list } from "@/lib/features/insight/contexts/verbs";
