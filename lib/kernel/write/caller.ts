import { DimmerError } from "@/lib/base/errors";
import { hasRole, type Role } from "@/lib/base/roles";
import type { Runtime, Scope } from "../runtime/runtime";

export interface Actor {
  type: "user" | "key" | "system";
  id: string;
  /** What history shows: an email address, a key's name, or the part of Dimmer that acted. */
  name: string;
  role: Role;
  /** The person who answers for it: the user, or the key's creator. */
  userId: string | null;
}

export interface Caller {
  runtime: Runtime;
  scope: Scope;
  actor: Actor;
}

export function systemCaller(scope: Scope, name: string): Caller {
  return {
    runtime: scope.runtime,
    scope,
    actor: { type: "system", id: name, name, role: "admin", userId: null },
  };
}

export function authorise(actor: Actor, needed: Role): void {
  if (hasRole(actor.role, needed)) return;
  const holder = actor.type === "key" ? "this key has" : "you have";
  throw new DimmerError("forbidden", `This needs the ${needed} role, and ${holder} the ${actor.role} role.`);
}
