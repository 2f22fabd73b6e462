export { getGroup as get } from "@/lib/server/groups/verbs";
