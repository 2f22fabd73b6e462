import type { CapabilityApi } from "../http/capability";
import { bootstrapRoute } from "./bootstrap";
import { evaluateFlagsRoute, evaluateLevelsRoute } from "./evaluate";
import { streamRoute } from "./stream";

export const runtimeApi: CapabilityApi = {
  routes: [bootstrapRoute, streamRoute, evaluateFlagsRoute, evaluateLevelsRoute],
};
