import { z } from "zod";
import { LIMITS } from "@/lib/core/limits";
import { parseInput } from "@/lib/core/schema/parse";
import { SDK_HEADERS } from "@/lib/core/snapshot/protocol";
import { loggerReportSchema, recordLoggerReport } from "@/lib/server/loggers/report";
import { readJson } from "../http/body";
import { json } from "../http/reply";
import type { Route } from "../http/route";

export const reportRoute: Route = {
  method: "POST",
  path: "/api/v1/loggers/bulk",
  summary: "Reports a service's loggers, with the levels that its code gave them.",
  access: { keys: ["SDK", "API"], role: "editor" },
  rate: "reports",
  body: loggerReportSchema,
  response: z.object({ registered: z.int(), detail: z.string().optional() }),
  async handle({ runtime, incoming, key }) {
    const report = parseInput(loggerReportSchema, await readJson(incoming, LIMITS.reportBodyBytes));
    const byDimmerSdk = SDK_HEADERS.sdk in incoming.headers;
    return json(await recordLoggerReport(runtime, key.environment, report, { byDimmerSdk }));
  },
};
