import { z } from "zod";
import { LONGEST_ADDRESS } from "@/app/plain-form";
import { readJson } from "@/app/read-body";
import { hrefWith, targetText } from "@/components/links/plain-hrefs";
import type { Failure } from "@/lib/base/errors";
import { LIMITS } from "@/lib/base/limits";

const text = z.string().nullish();

/** A release has the very same arguments. The page then says that the flag is killed, and links to it. */
const killCall = z
  .tuple([z.strictObject({ id: z.string(), environment: z.string() }), z.object({ comment: text })])
  .transform(([{ id, environment }, { comment }]) =>
    hrefWith("/kill", { flag: id, env: environment, reason: comment, notice: "upgraded" }),
  );

const boostCall = z
  .tuple(
    [
      z.object({
        logger: text,
        group: text,
        environment: z.string(),
        level: z.string(),
        durationSeconds: z.number(),
        service: text,
        instance: text,
        conditions: z.array(z.unknown()).default([]),
        except: z.array(z.unknown()).default([]),
        reason: text,
      }),
    ],
    z.unknown(),
  )
  .transform(([{ logger, group, environment, durationSeconds, conditions, except, ...rest }]) =>
    hrefWith("/boost", {
      ...rest,
      target: group ? targetText({ kind: "group", key: group }) : logger,
      env: environment,
      seconds: String(durationSeconds),
      only: JSON.stringify({ conditions, except }),
      notice: "upgraded",
    }),
  );

/** React writes `undefined` as "$undefined", and doubles the `$` with which a text begins. */
function decodeReact(value: unknown): unknown {
  return JSON.parse(JSON.stringify(value), (_name, member: unknown) => {
    if (member === "$undefined") return undefined;
    return typeof member === "string" && member.startsWith("$$") ? member.slice(1) : member;
  });
}

const RELOAD: Failure = {
  code: "unavailable",
  message:
    "Dimmer has been upgraded since this page was opened, so nothing was saved. Copy what you typed, and reload the page.",
  issues: [],
};

/**
 * Answers a tab of a release that wrote through Next's server actions. Their ids were random, so only the arguments
 * hint at what it wants, and nothing is written on a guess. A kill or a boost leads to the plain form, filled in.
 */
export async function POST(request: Request): Promise<Response> {
  const call = await readJson(request, LIMITS.formBodyBytes)
    .then(decodeReact)
    .catch(() => null);
  const form = z.union([killCall, boostCall]).safeParse(call).data;
  if (form && form.length <= LONGEST_ADDRESS)
    return new Response(null, { headers: { "x-action-redirect": `${form};push` } });
  // The action's result, as that tab's version of Next reads it.
  return new Response(`0:${JSON.stringify({ a: { ok: false, failure: RELOAD } })}\n`, {
    headers: { "content-type": "text/x-component" },
  });
}
