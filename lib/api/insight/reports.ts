import { LIMITS } from "@/lib/core/limits";
import { parseShape } from "@/lib/core/schema/parse";
import { contextOutcomeSchema, contextReportSchema, registerContexts } from "@/lib/server/contexts/report";
import { instanceReportSchema, recordInstanceReport } from "@/lib/server/instances/report";
import { snapshotOf } from "../http/authenticate";
import { readJson } from "../http/body";
import { json } from "../http/reply";
import type { Route } from "../http/route";
import { serviceOf } from "./service-name";

export const contextReportRoute: Route = {
  method: "POST",
  path: "/api/v1/contexts/bulk",
  summary: "Takes the contexts that a service has seen, or only their shapes.",
  access: { keys: ["SDK"] },
  rate: "reports",
  body: contextReportSchema,
  response: contextOutcomeSchema,
  async handle(request) {
    const { runtime, incoming } = request;
    const report = parseShape(contextReportSchema, await readJson(incoming, LIMITS.reportBodyBytes));
    const { environment } = snapshotOf(request);
    return json(registerContexts(runtime, { environment, service: serviceOf(incoming) }, report));
  },
};

export const instanceReportRoute: Route = {
  method: "POST",
  path: "/api/v1/instances/report",
  summary: "Takes the version that an instance has applied, and its counts of evaluations.",
  access: { keys: ["SDK"] },
  rate: "reports",
  body: instanceReportSchema,
  async handle(request) {
    const { runtime, incoming, key } = request;
    const report = parseShape(instanceReportSchema, await readJson(incoming, LIMITS.reportBodyBytes));
    recordInstanceReport(runtime, { ...key, environment: snapshotOf(request).environment }, report);
    return json({}, 202);
  },
};
