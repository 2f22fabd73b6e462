import type { Feature } from "@/lib/http/feature";
import { forecastApproval } from "./approval-forecast";
import { getDiskWarning, getSetup, listKills } from "./home";
import { getSearchIndex, getShell } from "./shell";

export type { PlannedWrite } from "./approval-forecast";
export { changeNotice, type ChangeNotice } from "./change-notice";
export { getShell } from "./shell";

export const dashboardFeature = {
  queries: {
    "approvals.forecast": forecastApproval,
    "home.disk": getDiskWarning,
    "home.setup": getSetup,
    "home.kills": listKills,
    "shell.searchIndex": getSearchIndex,
    "shell.get": getShell,
  },
} satisfies Feature;
