import type { CapabilityApi } from "../http/capability";
import { boosts } from "./boosts";
import { logGroups } from "./groups";
import { loggers } from "./loggers";
import { reportRoute } from "./report";
import { eventsSocket } from "./socket";

export const loggersApi: CapabilityApi = {
  resources: [loggers, logGroups, boosts],
  routes: [reportRoute],
  upgrades: [eventsSocket],
};
