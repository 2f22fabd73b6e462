import type { Context } from "@/lib/base/json";
import { bucketOnlyContext } from "@/lib/engine/context/bucketing-id";
import type { Runtime } from "@/lib/kernel/runtime/runtime";
import { liveSecrets } from "./live-secrets";
import { verifySignedContext } from "./verify";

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
