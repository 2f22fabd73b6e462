import { and, eq } from "drizzle-orm";
import { z } from "zod";
import { query } from "@/lib/kernel/write/verb";
import { keyView } from "../keys/view";
import { apiKeys, users } from "../tables";
import { findUser, userView } from "./store";

const oneUser = z.object({ id: z.string() });

export const listUsers = query({ role: "admin", input: z.object({}) }, async ({ runtime }) =>
  (await runtime.database.sql.select().from(users).orderBy(users.email)).map(userView),
);

export const getUser = query({ role: "admin", input: oneUser }, async ({ runtime }, input) =>
  userView(await findUser(runtime.database.sql, input)),
);

/** The working API keys whose secret was shown to this person. */
export const keysHeldBy = query({ role: "admin", input: oneUser }, async ({ runtime }, { id }) => {
  const rows = await runtime.database.sql
    .select()
    .from(apiKeys)
    .where(and(eq(apiKeys.createdBy, id), eq(apiKeys.type, "API")));
  return rows.map((row) => keyView(row)).filter(({ status }) => status === "active" || status === "rotating");
});
