export { getShell as get } from "@/lib/server/shell/queries";
