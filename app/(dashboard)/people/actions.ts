"use server";

import { action } from "@/app/action";
import { inviteUser, removeUser, sendLink, updateUser } from "@/lib/features/access";
import * as account from "@/lib/features/access/people/account";

export const invite = action(inviteUser);
export const newLink = action(sendLink);
export const update = action(updateUser);
export const remove = action(removeUser);
export const rename = action(account.renameSelf);
export const changePassword = action(account.changePassword);
