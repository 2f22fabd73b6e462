import { json } from "../http/reply";
import type { CapabilityApi } from "../http/capability";

export const operationsApi: CapabilityApi = {
  routes: [
    {
      method: "GET",
      path: "/healthz",
      summary: "Answers 200 once the node serves.",
      public: true,
      handle: () => json({ status: "ok" }),
    },
  ],
};
