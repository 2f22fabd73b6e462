import { isRecord, type Context } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import { HOUR_SECONDS, SECOND_MS } from "@/lib/base/time";
import { contextAsJson } from "@/lib/engine/context/as-json";
import { SIGNING_SECRET_PREFIX, type SignedClaims } from "@/lib/engine/signing";
import type { ContextLike } from "../common/context-like";
import { DimmerClientError, messageOf } from "../common/errors";
import { platform } from "../common/platform";

export interface SigningOptions {
  /** The environment's signing secret. Default: `DIMMER_SIGNING_SECRET`. */
  secret?: string;
  /** At most 30 days. Default: 3,600. */
  expiresInSeconds?: number;
}

function encode(value: object): string {
  return platform.base64url(JSON.stringify(value));
}

function refuse(message: string): never {
  throw new DimmerClientError("configuration", message);
}

function signable(context: ContextLike): Context {
  try {
    return contextAsJson(context, { exposed: true });
  } catch (cause) {
    refuse(`The context cannot be signed: ${messageOf(cause)}`);
  }
}

/**
 * Vouches for a context, so that rules may read it when a browser sends it. The result is a JWT: whoever holds
 * it can read it, but not change it.
 *
 * @example
 * const signedContext = signContext({ user: { key: "u1", plan: "pro" } });
 */
export function signContext(context: ContextLike, options: SigningOptions = {}): string {
  const { expiresInSeconds = HOUR_SECONDS } = options;
  const secret = (options.secret ?? platform.variable("DIMMER_SIGNING_SECRET"))?.trim();
  if (!secret?.startsWith(SIGNING_SECRET_PREFIX))
    refuse(
      `Pass secret or set DIMMER_SIGNING_SECRET: the environment's signing secret, ${SIGNING_SECRET_PREFIX}…`,
    );
  if (
    typeof expiresInSeconds !== "number" ||
    !(expiresInSeconds > 0 && expiresInSeconds <= LIMITS.signatureSeconds)
  )
    refuse(`The option expiresInSeconds must be a number above 0, and at most ${LIMITS.signatureSeconds}.`);
  if (!isRecord(context)) refuse("The context to sign must be an object.");

  const claims: SignedClaims = {
    context: signable(context),
    exp: Math.ceil(Date.now() / SECOND_MS + expiresInSeconds),
  };
  const message = `${encode({ alg: "HS256", typ: "JWT" })}.${encode(claims)}`;
  const token = `${message}.${platform.sign(secret, message)}`;
  if (token.length > LIMITS.signedContextLength)
    refuse(
      `A signed context has at most ${LIMITS.signedContextLength} characters: sign only what rules read.`,
    );
  return token;
}
