import { approvalsApi } from "./approvals/api";
import { auditApi } from "./audit/api";
import { clientApi } from "./client/api";
import { environmentsApi } from "./environments/api";
import { flagsApi } from "./flags/api";
import { holdoutsApi } from "./holdouts/api";
import { impactApi } from "./impact/api";
import { insightApi } from "./insight/api";
import { keysApi } from "./keys/api";
import { loggersApi } from "./loggers/api";
import { ofrepApi } from "./ofrep/api";
import { operationsApi } from "./operations/api";
import { peopleApi } from "./people/api";
import { runtimeApi } from "./runtime/api";
import { schedulesApi } from "./schedules/api";
import { segmentsApi } from "./segments/api";
import { transferApi } from "./transfer/api";
import { webhooksApi } from "./webhooks/api";
import { openApiRoute } from "./openapi/route";
import type { Route } from "./http/route";
import { resourceRoutes } from "./jsonapi/routes";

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
