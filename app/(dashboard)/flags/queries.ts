export { listChoices as choices } from "@/lib/server/flags/choices";
export { getFlagDetail as detail } from "@/lib/server/flags/detail";
export { listFlagLabels as labels, listFlags as list } from "@/lib/server/flags/list";
export { getFlag as get } from "@/lib/server/flags/save";
