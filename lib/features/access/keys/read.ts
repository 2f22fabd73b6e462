import { desc } from "drizzle-orm";
import { z } from "zod";
import { query } from "@/lib/kernel/write/verb";
import { apiKeys } from "../tables";
import { findKey } from "./store";
import { keyView } from "./view";

/** Newest first. `environment` keeps those of one environment, or with null the API keys, which have none. */
export const listKeys = query(
  { role: "admin", input: z.object({ environment: z.string().nullish() }) },
  async ({ runtime }, { environment }) => {
    const rows = await runtime.database.sql
      .select()
      .from(apiKeys)
      .orderBy(desc(apiKeys.createdAt), apiKeys.id);
    return rows
      .filter((row) => environment === undefined || row.environment === environment)
      .map((row) => keyView(row));
  },
);

export const getKey = query(
  { role: "admin", input: z.object({ id: z.string() }) },
  async ({ runtime }, input) => keyView(await findKey(runtime.database.sql, input)),
);
