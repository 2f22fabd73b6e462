import type { Feature } from "@/lib/http/feature";
import { backupRoute, healthRoute, metricsRoute, readinessRoute } from "./api";
import { startAutomaticBackups } from "./backups/start";
import { getBackupWarning } from "./backups/status";
import { followOwnLevels } from "./own-levels";
import { sdkPackageRoute } from "./sdk-package";

export { verifyBackup } from "./backups/read";
export { restoreBackup } from "./backups/restore";

export const operationsFeature = {
  start: [followOwnLevels, startAutomaticBackups],
  routes: [healthRoute, readinessRoute, metricsRoute, backupRoute, sdkPackageRoute],
  queries: { "home.backups": getBackupWarning },
} satisfies Feature;
