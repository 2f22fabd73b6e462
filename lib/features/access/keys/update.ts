import { conflict, invalid } from "@/lib/base/errors";
import { hasRole } from "@/lib/base/roles";
import { rowSchema } from "@/lib/kernel/write/rows";
import { command } from "@/lib/kernel/write/verb";
import { newKeySchema } from "../model/key";
import { findKey, futureExpiry, storeKey } from "./store";
import { keyStatus, keyView } from "./view";

/** A key's type, environment and role are fixed: whoever holds its secret was given it for those. */
export const updateKey = command(
  {
    role: "admin",
    input: rowSchema.extend(newKeySchema.pick({ name: true, expiresAt: true, role: true }).shape),
  },
  async (change, { name, expiresAt = null, role, ...which }) => {
    const key = await findKey(change.tx, which);
    // Ignoring this would leave the key with more than its admin now believes.
    if (role && key.role && !hasRole(role, key.role))
      throw invalid(["role"], `A key's role is fixed. Create a new ${role} key, and revoke this one.`);
    if (expiresAt === (key.expiresAt?.toISOString() ?? null))
      return name === key.name ? keyView(key, change.now) : storeKey(change, "updated", key, { name });

    const status = keyStatus(key, change.now);
    if (status === "revoked" || status === "expired")
      throw conflict(`The key "${key.name}" is ${status}, so its expiry cannot change: create a new one.`, [
        "expiresAt",
      ]);
    return storeKey(change, "updated", key, { name, expiresAt: futureExpiry(change, expiresAt) });
  },
);
