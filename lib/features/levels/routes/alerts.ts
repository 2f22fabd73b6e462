import { z } from "zod";
import { readArguments, relocate } from "@/lib/http/jsonapi/request";
import { toResourceObject } from "@/lib/http/jsonapi/routes";
import { wireName } from "@/lib/http/jsonapi/resource";
import { callerOf } from "@/lib/http/router/authenticate";
import { jsonApi } from "@/lib/http/router/reply";
import type { KeyedRoute } from "@/lib/http/router/route";
import { keepBoosted } from "../boosts/verbs";
import { boosts } from "./boosts";

const wireFields = Object.entries(keepBoosted.input.shape).map(([field, schema]) => [
  wireName(boosts, field),
  schema,
]);

/** For an alert, which cannot shape its body, calls again while it fires, and once more when it ends. */
export const alertBoostRoute: KeyedRoute = {
  method: "POST",
  path: "/api/v1/boosts/actions/start",
  summary: "Starts one boost, or keeps the same one running. Its arguments may stand in the query.",
  access: { keys: ["API"], role: keepBoosted.role },
  rate: "management",
  body: z.object({ meta: z.object(Object.fromEntries(wireFields)).optional() }),
  async handle(request) {
    const { input, options, at, resolvedAlert, alertName } = await readArguments(
      request,
      boosts,
      keepBoosted,
    );
    if (resolvedAlert) return jsonApi({ data: null });
    const reason = input.reason ?? options.comment ?? alertName;
    const { value, receipt } = await keepBoosted(
      callerOf(request),
      { ...input, reason } as never,
      options,
    ).catch((error: unknown) => relocate(error, boosts, at));
    const meta = { revision: receipt.revision, audit_event_id: receipt.auditEventId };
    return jsonApi({ data: toResourceObject(boosts, value, request), meta });
  },
};
