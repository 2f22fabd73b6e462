export { getDiskWarning as disk, getSetup as setup, listKills as kills } from "@/lib/server/home/queries";
