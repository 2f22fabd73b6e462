import type { Manifest } from "@/lib/kernel/manifest";
import type { Resource } from "./jsonapi/resource";
import { resourceRoutes } from "./jsonapi/routes";
import type { ApiSurface } from "./openapi/document";
import { openApiRoute } from "./openapi/route";
import type { Route, UpgradeRoute } from "./router/route";

/** A feature's manifest: what it declares to the kernel, and what it adds to the API. */
export interface Feature extends Manifest {
  resources?: readonly Resource[];
  routes?: readonly Route[];
  upgrades?: readonly UpgradeRoute[];
}

/** Everything that the Node server answers before Next. */
export function apiOf(features: readonly Feature[]): ApiSurface {
  const resources = features.flatMap((feature) => feature.resources ?? []);
  const api: ApiSurface = {
    resources,
    upgrades: features.flatMap(({ upgrades = [] }) => upgrades),
    routes: [
      ...features.flatMap(({ routes = [] }) => routes),
      ...resources.flatMap(resourceRoutes),
      openApiRoute(() => api),
    ],
  };
  return api;
}
