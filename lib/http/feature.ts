import type { Resource } from "./jsonapi/resource";
import type { Route, UpgradeRoute } from "./router/route";

/** What one capability adds to the API. */
export interface Api {
  resources?: readonly Resource[];
  routes?: readonly Route[];
  upgrades?: readonly UpgradeRoute[];
}
