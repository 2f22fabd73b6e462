export { getDiskWarning as disk, getSetup as setup, listKills as kills } from "@/lib/features/dashboard/home";
export { getBackupWarning as backups } from "@/lib/features/operations/backups/status";
