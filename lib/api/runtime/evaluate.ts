import { z } from "zod";
import { collectWarnings } from "@/lib/core/context/doubts";
import { isRecord, type Context } from "@/lib/core/json";
import { normaliseLoggerName } from "@/lib/core/levels/level";
import { LIMITS } from "@/lib/core/limits";
import { parseShape } from "@/lib/core/schema/parse";
import { codeLevelOf } from "@/lib/server/loggers/catalogue";
import { sourceStore } from "@/lib/server/loggers/sources";
import { countEvaluation } from "@/lib/server/usage/count";
import { snapshotOf } from "../http/authenticate";
import { parseJson, readBody, readJson } from "../http/body";
import { json } from "../http/reply";
import type { KeyedRoute } from "../http/route";
import { serviceOf } from "../insight/service-name";
import { contextOf, ENTITY_FIELDS } from "./entities";

const contextSchema = z
  .custom<Context>(isRecord, "A context is a JSON object.")
  .meta({ type: "object" })
  .nullish();
const namesSchema = z
  .array(z.string())
  .max(LIMITS.keysPerEvaluation, `Ask for at most ${LIMITS.keysPerEvaluation} at once.`);

const flagsBody = z.object({
  flag_keys: namesSchema.nullish(),
  distinct_id: z.union([z.string(), z.number()], { error: "An id is text or a number." }).nullish(),
  context: contextSchema,
  ...ENTITY_FIELDS,
});

const levelsBody = z.object({
  loggers: namesSchema,
  context: contextSchema,
  service: z.string().nullish(),
  instance: z.string().nullish(),
  ...ENTITY_FIELDS,
});

export const evaluateFlagsRoute: KeyedRoute = {
  method: "POST",
  path: "/api/v1/feature-flags/evaluate",
  summary: "Evaluates the named flags, or all of them, for one context.",
  access: { keys: ["SDK", "API"] },
  body: flagsBody,
  async handle(request) {
    const body = parseShape(flagsBody, parseJson(await readBody(request.incoming, LIMITS.runtimeBodyBytes)));
    const { engine, environment } = snapshotOf(request);
    const service = serviceOf(request.incoming);
    // Asking for every flag is no sign that code reads each, and neither is an operator's trial.
    const counts = body.flag_keys != null && request.key.type === "SDK";
    const context =
      body.distinct_id == null ? contextOf(body) : { ...contextOf(body), distinctId: body.distinct_id };
    // Joined as text: an object keyed by ever different flags is slow both to build and to serialise.
    let results = "";
    for (const key of body.flag_keys ? new Set(body.flag_keys) : engine.flags.keys()) {
      const warnings: string[] = [];
      const { variantKey, value, reason, ruleId } = engine.evaluate(
        key,
        context,
        undefined,
        collectWarnings(warnings),
      );
      if (counts) countEvaluation(request.runtime, environment, service, key, variantKey);
      const result = {
        flag_key: key,
        variant_key: variantKey,
        value,
        reason,
        rule_id: ruleId,
        warnings: warnings.length > 0 ? warnings : undefined,
      };
      results += `${results && ","}${JSON.stringify(key)}:${JSON.stringify(result)}`;
    }
    return { status: 200, headers: { "content-type": "application/json" }, body: `{"results":{${results}}}` };
  },
};

export const evaluateLevelsRoute: KeyedRoute = {
  method: "POST",
  path: "/api/v1/log-levels/evaluate",
  summary: "The effective level of each named logger, and where it comes from.",
  access: { keys: ["SDK", "API"] },
  body: levelsBody,
  async handle(request) {
    const { loggers, service, instance, ...body } = parseShape(
      levelsBody,
      await readJson(request.incoming, LIMITS.runtimeBodyBytes),
    );
    const sources = await sourceStore(request.runtime).recent();
    const { engine, environment } = snapshotOf(request);
    const asked = {
      context: contextOf(body),
      service: service ?? undefined,
      instance: instance ?? undefined,
    };
    const results = loggers.map((name) => {
      const warnings: string[] = [];
      const reports = (sources.get(normaliseLoggerName(name)) ?? []).filter(
        (source) => source.environment === environment && (!service || source.service === service),
      );
      const codeLevel = codeLevelOf(reports);
      const result = engine.levelFor(name, { ...asked, codeLevel, onDoubt: collectWarnings(warnings) });
      return [name, warnings.length > 0 ? { ...result, warnings } : result];
    });
    return json({ results: Object.fromEntries(results) });
  },
};
