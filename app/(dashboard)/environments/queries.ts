export { environmentDetail as detail, listEnvironments as list } from "@/lib/features/environments/verbs";
