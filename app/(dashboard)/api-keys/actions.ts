"use server";

import { action } from "@/app/action";
import { createKey, deleteKey, revokeKey, updateKey } from "@/lib/features/access";
import * as rotation from "@/lib/features/access/keys/rotate";

export const create = action(createKey);
export const update = action(updateKey);
export const rotate = action(rotation.rotateKey);
export const endGrace = action(rotation.endGrace);
export const revoke = action(revokeKey);
export const remove = action(deleteKey);
