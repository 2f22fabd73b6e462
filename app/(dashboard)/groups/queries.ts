export { getGroup as get } from "@/lib/features/levels/groups/verbs";
