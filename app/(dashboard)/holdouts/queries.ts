export { holdoutDetail as detail, listHoldouts as list } from "@/lib/features/flags/holdouts/verbs";
