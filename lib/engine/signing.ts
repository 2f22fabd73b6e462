import type { Context } from "@/lib/base/json";

export const SIGNING_SECRET_PREFIX = "sig_live_";

/** A signed context is a JWT with these claims, signed with HS256. The HMAC key is the secret's text. */
export interface SignedClaims {
  context: Context;
  /** In seconds since 1970. */
  exp: number;
}
