export { environmentDetail as detail, listEnvironments as list } from "@/lib/server/environments/verbs";
