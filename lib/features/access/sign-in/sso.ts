import { nameSchema } from "@/lib/base/schema/common";
import { findUnstorable } from "@/lib/base/schema/parse";
import type { Runtime } from "@/lib/kernel/runtime/runtime";
import { systemCaller } from "@/lib/kernel/write/caller";
import type { Change } from "@/lib/kernel/write/change";
import { savedMeanwhile } from "@/lib/kernel/write/conflict";
import { write } from "@/lib/kernel/write/write";
import { emailSchema } from "../model/people";
import { openSession } from "../people/sessions";
import { addUser, NO_LINK, storeUser, userByEmail, userStatus, type UserRow } from "../people/store";
import type { SsoSettings } from "../settings";
import type { Admitted } from "./sign-in";

export type SsoRefusal = "EmailNotVerified" | "NotInvited";

export interface Claims {
  email?: unknown;
  email_verified?: unknown;
  name?: unknown;
}

async function admit(change: Change, sso: SsoSettings, email: string, name: string): Promise<UserRow | null> {
  const known = await userByEmail(change.tx, email);
  if (known?.joinedAt) return known;
  const joined = { name: known?.name || name, joinedAt: change.now, ...NO_LINK };
  if (known && userStatus(known) === "invited") return storeUser(change, "joined", known, joined);
  if (!sso.domains.includes(email.slice(email.indexOf("@") + 1))) return null;
  // An invitation that has expired no longer lends its role.
  const member = { ...joined, email, role: sso.role };
  return known ? storeUser(change, "joined", known, member) : addUser(change, "joined", member);
}

/** Lets in a verified address that has an account, a live invitation, or an allowed domain. */
export async function signInWithClaims(
  runtime: Runtime,
  sso: SsoSettings,
  claims: Claims,
): Promise<Admitted | SsoRefusal> {
  const { data: email } = emailSchema.safeParse(claims.email);
  // Some providers send the claim as text.
  if (!email || (claims.email_verified !== true && claims.email_verified !== "true"))
    return "EmailNotVerified";
  const name = (!findUnstorable(claims.name) && nameSchema.safeParse(claims.name).data) || "";

  const { value: user } = await write(
    systemCaller(runtime.defaultScope, "single sign-on"),
    (change) => admit(change, sso, email, name),
    { urgent: true },
  );
  if (!user) return "NotInvited";
  const sessionId = await openSession(runtime, user);
  if (!sessionId) throw savedMeanwhile("Your account changed just now. Try again.");
  return { userId: user.id, email, sessionId };
}
