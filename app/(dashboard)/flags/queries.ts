export { listChoices as choices } from "@/lib/features/flags/choices";
export { getFlagDetail as detail } from "@/lib/features/flags/detail";
export { listFlagLabels as labels, listFlags as list } from "@/lib/features/flags/list";
export { getFlag as get } from "@/lib/features/flags/save";
