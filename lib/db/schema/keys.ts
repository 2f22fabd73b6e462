import { integer, pgTable, text, uuid } from "drizzle-orm/pg-core";
import type { Role } from "../../core/roles";
import { document, instant } from "./columns";

/** A secret that a rotation replaced, and that works until its grace period ends. */
export interface OldSecret {
  hash: string;
  lastFour: string;
  endsAt: string;
}

export const apiKeys = pgTable("api_keys", {
  id: uuid("id").primaryKey().defaultRandom(),
  name: text("name").notNull(),
  type: text("type").$type<"API" | "SDK" | "CLIENT">().notNull(),
  environment: text("environment"),
  role: text("role").$type<Role>(),
  secretHash: text("secret_hash").notNull().unique(),
  lastFour: text("last_four").notNull(),
  oldSecrets: document("old_secrets")
    .$type<OldSecret[]>()
    .notNull()
    .$default(() => []),
  /** The user who answers for this key: the one to whom its secret was shown. */
  createdBy: text("created_by"),
  /** The creator's name, which outlives the creator. */
  creator: text("creator").notNull(),
  version: integer("version").notNull().default(1),
  createdAt: instant("created_at").notNull().defaultNow(),
  rotatedAt: instant("rotated_at"),
  expiresAt: instant("expires_at"),
  revokedAt: instant("revoked_at"),
  lastUsedAt: instant("last_used_at"),
  oldSecretLastUsedAt: instant("old_secret_last_used_at"),
});
