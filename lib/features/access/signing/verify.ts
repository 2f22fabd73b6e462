import { createHmac, timingSafeEqual } from "node:crypto";
import { invalid } from "@/lib/base/errors";
import { isRecord, type Context } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import { parseExactJson } from "@/lib/base/text/exact-json";
import { DAY_SECONDS, SECOND_MS } from "@/lib/base/time";

const COMPACT_JWT = /^([\w-]+)\.([\w-]+)\.([\w-]*)$/;
/** The signer's clock may be ahead of ours. An expiry gets no such allowance. */
const CLOCK_SKEW_SECONDS = 60;

function refuse(problem: string): never {
  throw invalid([], `The signed context ${problem}.`);
}

function decode(part: string): Record<string, unknown> | null {
  try {
    const value: unknown = parseExactJson(Buffer.from(part, "base64url").toString());
    return isRecord(value) ? value : null;
  } catch {
    return null;
  }
}

function isSignedWith(secret: string, message: string, signature: Buffer): boolean {
  const expected = Buffer.from(createHmac("sha256", secret).update(message).digest("base64url"));
  return expected.length === signature.length && timingSafeEqual(expected, signature);
}

function checkTimes({ exp, nbf }: Record<string, unknown>, seconds: number): void {
  if (typeof exp !== "number") refuse('needs "exp": its expiry, in seconds since 1970');
  if (exp <= seconds) refuse("has expired");
  const latest = seconds + CLOCK_SKEW_SECONDS;
  if (exp > latest + LIMITS.signatureSeconds)
    refuse(`may last at most ${LIMITS.signatureSeconds / DAY_SECONDS} days: "exp" is in seconds since 1970`);
  if (nbf !== undefined && !(typeof nbf === "number" && nbf <= latest)) refuse("is not valid yet");
}

/** The context in an HS256 JWT that one of `secrets` signed. The error says what is wrong, and never quotes the token. */
export function verifySignedContext(token: unknown, secrets: readonly string[], now: Date): Context {
  if (typeof token !== "string") refuse("is text: a JWT");
  if (token.length > LIMITS.signedContextLength)
    refuse(`has at most ${LIMITS.signedContextLength} characters`);
  const [, head = "", payload = "", signature = ""] = COMPACT_JWT.exec(token.trim()) ?? [];
  const header = decode(head) ?? refuse("is not a JWT");
  if (header.alg !== "HS256" || "crit" in header) refuse("must be signed with plain HS256");
  if (secrets.length === 0) refuse("cannot be checked, as this environment has no signing secret");
  const given = Buffer.from(signature);
  if (!secrets.some((secret) => isSignedWith(secret, `${head}.${payload}`, given)))
    refuse("was not signed with this environment's signing secret");

  const claims = decode(payload) ?? refuse("has claims that are not a JSON object");
  checkTimes(claims, now.getTime() / SECOND_MS);
  return isRecord(claims.context) ? claims.context : refuse('needs the claim "context": a JSON object');
}
