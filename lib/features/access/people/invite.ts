import type { z } from "zod";
import { DimmerError } from "@/lib/base/errors";
import type { Caller } from "@/lib/kernel/write/caller";
import { rowSchema } from "@/lib/kernel/write/rows";
import { command, type Command, type VerbSpec } from "@/lib/kernel/write/verb";
import type { WriteOptions, Written } from "@/lib/kernel/write/write";
import { invitationSchema } from "../model/people";
import { newLink, purposeFor, type IssuedLink, type NewLink } from "./links";
import { mailLink, type Mailing } from "./mail";
import { addUser, findUser, storeUser, userByEmail, viewOf, type UserRow } from "./store";

export type SentLink = IssuedLink & Mailing;

type MailingCommand<Input extends z.ZodType> = VerbSpec<Input> &
  ((caller: Caller, input: z.input<Input>, options?: WriteOptions) => Promise<Written<SentLink>>);

function issued(user: UserRow, { link, columns }: NewLink): IssuedLink {
  return { ...viewOf(user), link, linkExpiresAt: columns.linkExpiresAt.toISOString() };
}

/** Mails the link after the commit, so that a slow mail server holds up no other write. */
function mailing<Input extends z.ZodType>(issue: Command<Input, IssuedLink>): MailingCommand<Input> {
  return Object.assign(
    async (caller: Caller, input: z.input<Input>, options?: WriteOptions) => {
      const { value, receipt } = await issue(caller, input, options);
      return { value: { ...value, ...(await mailLink(caller, value)) }, receipt };
    },
    { role: issue.role, input: issue.input },
  );
}

export const inviteUser = mailing(
  command({ role: "admin", input: invitationSchema }, async (change, { email, name, role }) => {
    const known = await userByEmail(change.tx, email);
    if (known) {
      const message = known.joinedAt
        ? `${email} has an account already.`
        : `${email} is invited already. Make them a new link instead.`;
      throw new DimmerError("conflict", message, { issues: [{ path: ["email"], message }] });
    }
    const link = newLink(change, "invitation");
    return issued(await addUser(change, "invited", { email, name: name ?? "", role, ...link.columns }), link);
  }),
);

/** A fresh invitation, or for someone who has joined a way to choose a new password. */
export const issueLink = command({ role: "admin", input: rowSchema }, async (change, input) => {
  const user = await findUser(change.tx, input);
  const link = newLink(change, purposeFor(user));
  return issued(
    await storeUser(change, user.joinedAt ? "reset_link_issued" : "invited", user, link.columns),
    link,
  );
});

export const sendLink = mailing(issueLink);
