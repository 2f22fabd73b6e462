import { bucketOnlyContext } from "@/lib/core/context/bucketing-id";
import type { Context } from "@/lib/core/json";
import type { Runtime } from "@/lib/server/runtime/runtime";
import { liveSecrets } from "@/lib/server/signing/live-secrets";
import { verifySignedContext } from "@/lib/server/signing/verify";

/**
 * What counts of a context that came with a client key: the signed context in it, and otherwise only its
 * targeting key, which buckets. A bad signature is an error, so that nobody is quietly treated as a stranger.
 */
export function browserContext(runtime: Runtime, environment: string, claimed: Context): Context {
  const { signedContext, targetingKey } = claimed;
  if (signedContext == null) return typeof targetingKey === "string" ? bucketOnlyContext(targetingKey) : {};
  const now = new Date();
  return verifySignedContext(signedContext, liveSecrets(runtime).of(environment, now), now);
}
