export { verifyBackup } from "@/lib/db/backup/read";
export { restoreBackup } from "@/lib/db/backup/restore";
