import type { Api } from "@/lib/http/feature";
import { contextsResource } from "./routes/contexts";
import { contextReportRoute, instanceReportRoute } from "./routes/reports";
import { instancesResource, servicesResource } from "./routes/services";

export const insightApi: Api = {
  resources: [contextsResource, servicesResource, instancesResource],
  routes: [contextReportRoute, instanceReportRoute],
};
