"use server";

import { action } from "@/app/action";
import {
  createSigningSecret,
  deleteSigningSecret,
  endSigningGrace,
  rotateSigningSecret,
} from "@/lib/features/access";

export const create = action(createSigningSecret);
export const rotate = action(rotateSigningSecret);
export const endGrace = action(endSigningGrace);
export const remove = action(deleteSigningSecret);
