import { index, integer, pgTable, text, uuid } from "drizzle-orm/pg-core";
import type { Role } from "../../core/roles";
import { instant } from "./columns";

export const users = pgTable("users", {
  id: uuid("id").primaryKey().defaultRandom(),
  /** In lower case. */
  email: text("email").notNull().unique(),
  name: text("name").notNull().default(""),
  role: text("role").$type<Role>().notNull(),
  /** Null for someone who is invited, or who uses single sign-on alone. */
  passwordHash: text("password_hash"),
  /** The one-time link with which they may choose a password: an invitation, or a reset. */
  linkHash: text("link_hash").unique(),
  linkExpiresAt: instant("link_expires_at"),
  linkIssuedBy: text("link_issued_by"),
  version: integer("version").notNull().default(1),
  createdAt: instant("created_at").notNull().defaultNow(),
  /** Null until the invitation is accepted. */
  joinedAt: instant("joined_at"),
  lastSignInAt: instant("last_sign_in_at"),
});

/** A session's cookie names one of these rows, so deleting the row ends it on every node. */
export const sessions = pgTable(
  "sessions",
  {
    id: uuid("id").primaryKey().defaultRandom(),
    userId: uuid("user_id")
      .notNull()
      .references(() => users.id, { onDelete: "cascade" }),
    /** A restore starts a new epoch, and so cannot bring back a session that had ended. */
    epoch: uuid("epoch").notNull(),
    expiresAt: instant("expires_at").notNull(),
  },
  (table) => [index("sessions_by_user").on(table.userId)],
);

/** What all nodes must agree on and no one should have to configure. */
export const generatedSecrets = pgTable("generated_secrets", {
  name: text("name").primaryKey(),
  value: text("value").notNull(),
});
