import { z } from "zod";
import { LIMITS } from "@/lib/base/limits";

export const searchSchema = z
  .string()
  .trim()
  .max(LIMITS.listItemLength, `Search for at most ${LIMITS.listItemLength} characters.`)
  .optional();

export const pageFields = {
  offset: z.int().nonnegative().default(0),
  limit: z.int().min(1).max(LIMITS.pageSize).default(50),
};
