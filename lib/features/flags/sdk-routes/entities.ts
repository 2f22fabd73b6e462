import { z } from "zod";
import { invalid } from "@/lib/base/errors";
import { isRecord, type Context } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";

const KINDS = ["user", "team"] as const;

const entitySchema = z
  .union([z.custom<Context>(isRecord).meta({ type: "object" }), z.string(), z.number()], {
    error: 'An entity is an object such as {"key": "u1"}, or its key alone.',
  })
  .nullish();

/** What other services take beside the context. Ignoring it would let everyone pass a negative condition. */
export const ENTITY_FIELDS = {
  user: entitySchema,
  team: entitySchema,
  cohorts: z
    .unknown()
    .refine(
      (cohorts) => cohorts == null || (Array.isArray(cohorts) && cohorts.length === 0),
      "Dimmer works out who is in a segment from its conditions. Send the attributes that they test in context instead.",
    )
    .describe("Refused: a caller cannot say which segments a context is in.")
    .optional(),
};

type Body = { context?: Context | null } & {
  [Kind in (typeof KINDS)[number]]?: z.output<typeof entitySchema>;
};

/** A body's context, with the entities that stand beside it. Of an attribute that both have, the context's counts. */
export function contextOf(body: Body): Context {
  let context = body.context ?? {};
  for (const kind of KINDS) {
    const given = body[kind];
    if (given == null) continue;
    const entity = isRecord(given) ? given : { key: given };
    const own = context[kind] ?? {};
    if (!isRecord(own)) continue;
    if (own.key != null && entity.key != null && String(own.key) !== String(entity.key))
      throw invalid([kind], `${kind} and context.${kind} have different keys. Send one of them.`);
    context = { ...context, [kind]: { ...entity, ...own } };
  }
  return context;
}

export const contextSchema = z
  .custom<Context>(isRecord, "A context is a JSON object.")
  .meta({ type: "object" })
  .nullish();
export const namesSchema = z
  .array(z.string())
  .max(LIMITS.keysPerEvaluation, `Ask for at most ${LIMITS.keysPerEvaluation} at once.`);
