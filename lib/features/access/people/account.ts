import { z } from "zod";
import { DimmerError, invalid } from "@/lib/base/errors";
import { nameSchema } from "@/lib/base/schema/common";
import { parseInput } from "@/lib/base/schema/parse";
import type { Sql } from "@/lib/kernel/db/database";
import type { Caller } from "@/lib/kernel/write/caller";
import { savedMeanwhile } from "@/lib/kernel/write/conflict";
import { command, query } from "@/lib/kernel/write/verb";
import { write, type Written } from "@/lib/kernel/write/write";
import { passwordChangeSchema } from "../model/people";
import { hashPassword, verifyPassword } from "../password";
import { ownAllowance, throttle } from "../throttle";
import { endSessionsOf, type SignedIn } from "./sessions";
import { findUser, NO_LINK, storeUser, viewOf, type UserRow } from "./store";

function findSelf(on: Sql, { actor }: Caller): Promise<UserRow> {
  if (actor.type !== "user") throw new DimmerError("forbidden", "Only a person has an account.");
  return findUser(on, { id: actor.id });
}

export const getAccount = query({ role: "viewer", input: z.object({}) }, async (caller) =>
  viewOf(await findSelf(caller.runtime.database.sql, caller)),
);

export const renameSelf = command(
  { role: "viewer", input: z.object({ name: nameSchema }) },
  async (change, { name }) => {
    const user = await findSelf(change.tx, change);
    return viewOf(name === user.name ? user : await storeUser(change, "updated", user, { name }));
  },
);

/** Ends every other session. It is no `command`, because the hashing must happen before the write. */
export const changePassword = Object.assign(
  async (
    caller: Caller & Partial<SignedIn>,
    input: z.input<typeof passwordChangeSchema>,
  ): Promise<Written<null>> => {
    const { runtime } = caller;
    const { currentPassword, newPassword } = parseInput(passwordChangeSchema, input);
    const checked = await findSelf(runtime.database.sql, caller);
    // A password would let them in after the provider has shut them out.
    if (!checked.passwordHash)
      throw new DimmerError("conflict", "You use single sign-on, and have no password here.");

    const forgive = throttle(runtime).attempt(ownAllowance(`account ${checked.id}`));
    if (!(await verifyPassword(runtime, currentPassword, checked.passwordHash)))
      throw invalid(["currentPassword"], "That is not your current password.");
    forgive();

    const passwordHash = await hashPassword(runtime, newPassword);
    return write(caller, async (change) => {
      const user = await findSelf(change.tx, caller);
      if (user.passwordHash !== checked.passwordHash)
        throw savedMeanwhile("Your password was changed just now, somewhere else.");
      await storeUser(change, "password_changed", user, { passwordHash, ...NO_LINK });
      await endSessionsOf(change.tx, user.id, caller.sessionId);
      return null;
    });
  },
  { role: "viewer", input: passwordChangeSchema } as const,
);
