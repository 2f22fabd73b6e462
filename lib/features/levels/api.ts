import type { Api } from "@/lib/http/feature";
import { boosts } from "./routes/boosts";
import { evaluateLevelsRoute } from "./routes/evaluate";
import { logGroups } from "./routes/groups";
import { loggers } from "./routes/loggers";
import { reportRoute } from "./routes/report";
import { eventsSocket } from "./routes/socket";

export const loggersApi: Api = {
  resources: [loggers, logGroups, boosts],
  routes: [reportRoute, evaluateLevelsRoute],
  upgrades: [eventsSocket],
};
