import { KINDS } from "@/lib/features/kinds";
import type { Edit } from "@/lib/kernel/model/configuration";
import { describeEdit } from "@/lib/kernel/model/describe";

/** The save bar imports this at the first edit, since the kinds bring their schemas with them. */
export function describe(edit: Edit): string[] {
  return describeEdit(KINDS, edit);
}
