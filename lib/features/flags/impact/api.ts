import { z } from "zod";
import { moveIssues } from "@/lib/base/errors";
import { isRecord } from "@/lib/base/json";
import { pickFields } from "@/lib/http/jsonapi/fields";
import { readArguments, relocate } from "@/lib/http/jsonapi/request";
import { wireName } from "@/lib/http/jsonapi/resource";
import { callerOf } from "@/lib/http/router/authenticate";
import { jsonApi } from "@/lib/http/router/reply";
import type { KeyedRoute } from "@/lib/http/router/route";
import type { Served } from "../model/impact/impact";
import { previewResponseSchema } from "../warnings/schema";
import { previewVerb, REPLACE_VERBS, type Preview, type PreviewKind } from "./preview";

const PATHS: Record<PreviewKind, string> = {
  flag: "feature-flags",
  segment: "segments",
  holdout: "holdouts",
};

const presentServed = ({ variantKey, value }: Served) => ({ variant_key: variantKey, value });

function present({ environment, source, available, sampleSize, changed, flags, warnings }: Preview): object {
  return {
    environment,
    sample: { source, available, size: sampleSize },
    changed,
    flags: flags.map(({ flagKey, edited, changed, transitions }) => ({
      flag_key: flagKey,
      edited,
      changed,
      transitions: transitions.map(({ from, to, ...rest }) => ({
        from: presentServed(from),
        to: presentServed(to),
        ...rest,
      })),
    })),
    warnings,
  };
}

/** Takes the attributes that a `PUT` would, from their names on the wire. */
function fromWire(kind: PreviewKind, attributes: unknown): unknown {
  return isRecord(attributes)
    ? pickFields({}, REPLACE_VERBS[kind], attributes, ["meta", "attributes"])
    : attributes;
}

function previewRoute(kind: PreviewKind): KeyedRoute {
  const preview = previewVerb(kind);
  return {
    method: "POST",
    path: `/api/v1/${PATHS[kind]}/:id/actions/preview`,
    summary: `Counts the contexts that a change to one ${kind} would affect, and warns of likely mistakes, without saving it.`,
    access: { keys: ["API"], role: preview.role },
    rate: "management",
    body: z.object({ meta: preview.input.omit({ id: true }) }),
    response: previewResponseSchema,
    async handle(request) {
      const { input, at } = await readArguments(request, {}, preview);
      const attributes = fromWire(kind, input.attributes);
      const result = await preview(callerOf(request), { ...input, attributes } as never).catch(
        (error: unknown) => relocate(toWire(error), {}, at),
      );
      return jsonApi({ meta: present(result) });
    },
  };
}

/** Points an issue at the attribute's name on the wire. */
function toWire(error: unknown): unknown {
  return moveIssues(error, (path) =>
    path.map((step, depth) => (depth === 1 && typeof step === "string" ? wireName({}, step) : step)),
  );
}

export const impactRoutes = (["flag", "segment", "holdout"] as const).map(previewRoute);
