export { getFlag as get } from "@/lib/server/flags/save";
