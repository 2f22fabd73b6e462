import type { Api } from "@/lib/http/feature";
import { bootstrapRoute } from "./bootstrap";
import { evaluateFlagsRoute } from "./evaluate";
import { streamRoute } from "./stream";

export const runtimeApi: Api = {
  routes: [bootstrapRoute, streamRoute, evaluateFlagsRoute],
};
