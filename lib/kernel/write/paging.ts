import { z } from "zod";
import { LIMITS } from "@/lib/base/limits";

/** How a query names one page of a list that is ordered by time. */
export const pagingSchema = z.object({
  page: z.int().min(1).max(1_000_000).default(1),
  pageSize: z.int().min(1).max(LIMITS.pageSize).default(50),
  oldestFirst: z.boolean().default(false),
});
