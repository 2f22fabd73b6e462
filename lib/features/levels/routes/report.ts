import { z } from "zod";
import { LIMITS } from "@/lib/base/limits";
import { parseInput } from "@/lib/base/schema/parse";
import { SDK_HEADERS } from "@/lib/engine/snapshot/protocol";
import { readJson } from "@/lib/http/router/body";
import { json } from "@/lib/http/router/reply";
import type { Route } from "@/lib/http/router/route";
import { loggerReportSchema, recordLoggerReport } from "../loggers/report";

export const reportRoute: Route = {
  method: "POST",
  path: "/api/v1/loggers/bulk",
  summary: "Reports a service's loggers, with the levels that its code gave them.",
  access: { keys: ["SDK", "API"], role: "editor" },
  rate: "reports",
  body: loggerReportSchema,
  response: z.object({ registered: z.int(), detail: z.string().optional() }),
  async handle({ scope, incoming, key }) {
    const report = parseInput(loggerReportSchema, await readJson(incoming, LIMITS.reportBodyBytes));
    const byDimmerSdk = SDK_HEADERS.sdk in incoming.headers;
    return json(await recordLoggerReport(scope, key.environment, report, { byDimmerSdk }));
  },
};
