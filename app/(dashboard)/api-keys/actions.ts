"use server";

import { action } from "@/app/action";
import { createKey } from "@/lib/server/keys/create";
import { deleteKey, revokeKey } from "@/lib/server/keys/revoke";
import * as rotation from "@/lib/server/keys/rotate";
import { updateKey } from "@/lib/server/keys/update";

export const create = action(createKey);
export const update = action(updateKey);
export const rotate = action(rotation.rotateKey);
export const endGrace = action(rotation.endGrace);
export const revoke = action(revokeKey);
export const remove = action(deleteKey);
