import type { Api } from "@/lib/http/feature";
import { bulkRoute, singleRoute } from "./evaluate";
import { eventsRoute } from "./events";

export const ofrepApi: Api = { routes: [singleRoute, bulkRoute, eventsRoute] };
