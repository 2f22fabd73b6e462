import type { IncomingMessage } from "node:http";
import { DimmerError, isDimmerError } from "@/lib/base/errors";
import { databaseHealth } from "@/lib/kernel/runtime/health";
import type { Runtime } from "@/lib/kernel/runtime/runtime";
import { authenticate, secretOf } from "./authenticate";
import { keyChecker, type KeyIdentity } from "./keys";
import type { AdmittedKeys } from "./route";

/**
 * Authenticates a request and goes on with its key, in the same tick if this node knows the key. One that another
 * node may just have issued gets a second look, once this node has caught up.
 */
export function withKey<Result>(
  { runtime, incoming, query }: { runtime: Runtime; incoming: IncomingMessage; query: URLSearchParams },
  access: AdmittedKeys,
  proceed: (key: KeyIdentity) => Result | Promise<Result>,
): Result | Promise<Result | undefined> {
  let key: KeyIdentity;
  try {
    key = authenticate(runtime, incoming, query, access);
  } catch (error) {
    const unknown = isDimmerError(error) && error.code === "unauthenticated";
    const secret = secretOf(incoming, query, access) ?? "";
    const caughtUp = unknown && keyChecker(runtime).catchUp(secret);
    if (!caughtUp) throw error;
    // A stream that opened on a connection that has closed meanwhile would never hear of it.
    return caughtUp.then((level) => {
      if (incoming.socket.destroyed) return undefined;
      // An SDK whose key is rejected stops trying for minutes, and this key may have been made during the outage.
      if (!(level && databaseHealth(runtime).reachable) && !keyChecker(runtime).knows(secret))
        throw new DimmerError("unavailable", "This node has lost its database, and does not know this key.");
      return proceed(authenticate(runtime, incoming, query, access));
    });
  }
  return proceed(key);
}
