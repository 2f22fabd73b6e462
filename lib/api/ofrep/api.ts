import type { CapabilityApi } from "../http/capability";
import { bulkRoute, singleRoute } from "./evaluate";
import { eventsRoute } from "./events";

export const ofrepApi: CapabilityApi = { routes: [singleRoute, bulkRoute, eventsRoute] };
