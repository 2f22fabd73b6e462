import { resourceRoutes } from "@/lib/http/jsonapi/routes";
import { openApiRoute } from "@/lib/http/openapi/route";
import type { Route } from "@/lib/http/router/route";
import { keysApi } from "./access/keys/api";
import { peopleApi } from "./access/people/api";
import { clientApi } from "./access/signing/api";
import { approvalsApi } from "./approvals/api";
import { environmentsApi } from "./environments/api";
import { flagsApi } from "./flags/api";
import { holdoutsApi } from "./flags/holdouts/api";
import { impactApi } from "./flags/impact/api";
import { ofrepApi } from "./flags/ofrep/api";
import { runtimeApi } from "./flags/sdk-routes/api";
import { segmentsApi } from "./flags/segments/api";
import { auditApi } from "./history/api";
import { insightApi } from "./insight/api";
import { loggersApi } from "./levels/api";
import { operationsApi } from "./operations/api";
import { schedulesApi } from "./schedules/api";
import { transferApi } from "./transfer/api";
import { webhooksApi } from "./webhooks/api";

const CAPABILITIES = [
  runtimeApi,
  operationsApi,
  environmentsApi,
  flagsApi,
  segmentsApi,
  holdoutsApi,
  impactApi,
  loggersApi,
  auditApi,
  transferApi,
  keysApi,
  peopleApi,
  insightApi,
  approvalsApi,
  schedulesApi,
  webhooksApi,
  ofrepApi,
  clientApi,
];

export const RESOURCES = CAPABILITIES.flatMap(({ resources = [] }) => resources);
export const UPGRADES = CAPABILITIES.flatMap(({ upgrades = [] }) => upgrades);

/** Every route that the Node server answers before Next. */
export const ROUTES: readonly Route[] = [
  ...CAPABILITIES.flatMap(({ routes = [] }) => routes),
  ...RESOURCES.flatMap(resourceRoutes),
  openApiRoute(() => ({ routes: ROUTES, resources: RESOURCES, upgrades: UPGRADES })),
];
