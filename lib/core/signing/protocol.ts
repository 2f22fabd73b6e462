import type { Context } from "../json";

export const SIGNING_SECRET_PREFIX = "sig_live_";

/** A signed context is a JWT with these claims, signed with HS256. The HMAC key is the secret's text. */
export interface SignedClaims {
  context: Context;
  /** In seconds since 1970. */
  exp: number;
}

/** Also catches an `exp` in milliseconds, which would never come. */
export const LONGEST_SIGNATURE_SECONDS = 30 * 24 * 3600;

export const SIGNED_CONTEXT_LENGTH = 32 * 1024;
