import { pgTable, text, uuid } from "drizzle-orm/pg-core";
import type { Role } from "../../core/roles";
import { instant } from "./columns";

export const apiKeys = pgTable("api_keys", {
  id: uuid("id").primaryKey().defaultRandom(),
  name: text("name").notNull(),
  type: text("type").$type<"API" | "SDK" | "CLIENT">().notNull(),
  environment: text("environment"),
  role: text("role").$type<Role>(),
  secretHash: text("secret_hash").notNull().unique(),
  lastFour: text("last_four").notNull(),
  /** The user who answers for this key. */
  createdBy: text("created_by"),
  createdAt: instant("created_at").notNull().defaultNow(),
  expiresAt: instant("expires_at"),
  revokedAt: instant("revoked_at"),
});
