import type { CapabilityApi } from "../http/capability";
import { bootstrapRoute } from "./bootstrap";
import { evaluateFlagsRoute, evaluateLevelsRoute } from "./evaluate";
import { movingOlderSdksOn } from "./not-live";
import { streamRoute } from "./stream";

export const runtimeApi: CapabilityApi = {
  routes: [bootstrapRoute, streamRoute, movingOlderSdksOn(evaluateFlagsRoute), evaluateLevelsRoute],
};
