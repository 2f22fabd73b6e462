import type { IncomingMessage } from "node:http";
import { DimmerError, invalid } from "@/lib/base/errors";
import type { Runtime } from "@/lib/kernel/runtime/runtime";
import type { ServedSnapshot } from "@/lib/kernel/stores/served";
import { authorise, type Actor, type Caller } from "@/lib/kernel/write/caller";
import { KEY_PREFIXES, keyChecker, type KeyIdentity, type KeyType } from "./keys";
import { IN_QUERY } from "./reply";
import type { AdmittedKeys, KeyedRequest } from "./route";

const KEY_NAMES: Record<KeyType, string> = { API: "an API key", SDK: "an SDK key", CLIENT: "a client key" };

export function secretOf(
  incoming: IncomingMessage,
  query: URLSearchParams,
  { alsoIn }: AdmittedKeys,
): string | null | undefined {
  const { authorization } = incoming.headers;
  if (authorization?.slice(0, 7).toLowerCase() === "bearer ") return authorization.slice(7).trim();
  const header = alsoIn?.includes("x-api-key") ? incoming.headers["x-api-key"] : undefined;
  return header?.toString() ?? (alsoIn?.includes("api_key") ? query.get("api_key") : undefined);
}

function actorOf(key: KeyIdentity): Actor {
  return { type: "key", id: key.id, name: key.name, role: key.role ?? "viewer", userId: key.createdBy };
}

export function authenticate(
  runtime: Runtime,
  incoming: IncomingMessage,
  query: URLSearchParams,
  access: AdmittedKeys,
): KeyIdentity {
  const secret = secretOf(incoming, query, access);
  if (!secret) throw new DimmerError("unauthenticated", "Send a key as `Authorization: Bearer KEY`.");
  const key = keyChecker(runtime).authenticate(secret);
  if (!key) throw new DimmerError("unauthenticated", "This key is unknown, expired or revoked.");
  if (!access.keys.includes(key.type)) {
    const needed = access.keys.map((type) => `${KEY_NAMES[type]} (${KEY_PREFIXES[type]}…)`).join(" or ");
    throw new DimmerError("forbidden", `This route needs ${needed}, and got ${KEY_NAMES[key.type]}.`);
  }
  if (key.type === "API" && access.role) authorise(actorOf(key), access.role);
  return key;
}

/** An SDK or client key calls as a viewer: a route that takes one must itself keep to the key's environment. */
export function callerOf({ runtime, scope, key }: Pick<KeyedRequest, "runtime" | "scope" | "key">): Caller {
  return { runtime, scope, actor: actorOf(key) };
}

/** The snapshot of the key's own environment, whatever the request says. An API key has none, and names one. */
export function snapshotOf({
  scope,
  key,
  query,
}: Pick<KeyedRequest, "scope" | "key" | "query">): ServedSnapshot {
  const environment = key.environment ?? query.get("environment");
  if (!environment) {
    throw new DimmerError(
      "forbidden",
      `This route needs an SDK key (${KEY_PREFIXES.SDK}…), or with an API key \`?environment=KEY\`.`,
    );
  }
  const snapshot = scope.snapshots.get(environment);
  if (!snapshot) throw invalid([IN_QUERY, "environment"], `There is no environment "${environment}".`);
  return snapshot;
}
