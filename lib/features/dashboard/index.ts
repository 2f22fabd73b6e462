import type { Feature } from "@/lib/http/feature";
import { getDiskWarning, getSetup, listKills } from "./home";
import { getSearchIndex, getShell } from "./shell";

export { getShell } from "./shell";

export const dashboardFeature = {
  queries: {
    "home.disk": getDiskWarning,
    "home.setup": getSetup,
    "home.kills": listKills,
    "shell.searchIndex": getSearchIndex,
    "shell.get": getShell,
  },
} satisfies Feature;
