"use server";

import { action } from "@/app/action";
import * as account from "@/lib/server/people/account";
import { inviteUser, sendLink } from "@/lib/server/people/invite";
import { removeUser, updateUser } from "@/lib/server/people/manage";

export const invite = action(inviteUser);
export const newLink = action(sendLink);
export const update = action(updateUser);
export const remove = action(removeUser);
export const rename = action(account.renameSelf);
export const changePassword = action(account.changePassword);
