export { getDiskWarning as disk, getSetup as setup, listKills as kills } from "@/lib/server/home/queries";
export { getBackupWarning as backups } from "@/lib/server/backups/status";
