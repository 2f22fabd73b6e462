import type { Resource } from "../jsonapi/resource";
import type { Route, UpgradeRoute } from "./route";

/** What one capability adds to the API. */
export interface CapabilityApi {
  resources?: readonly Resource[];
  routes?: readonly Route[];
  upgrades?: readonly UpgradeRoute[];
}
