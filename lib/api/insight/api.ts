import type { CapabilityApi } from "../http/capability";
import { contextsResource } from "./contexts";
import { contextReportRoute, instanceReportRoute } from "./reports";
import { instancesResource, servicesResource } from "./services";

export const insightApi: CapabilityApi = {
  resources: [contextsResource, servicesResource, instancesResource],
  routes: [contextReportRoute, instanceReportRoute],
};
