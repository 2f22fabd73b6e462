export { holdoutDetail as detail, listHoldouts as list } from "@/lib/server/holdouts/verbs";
