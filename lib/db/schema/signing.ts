import { integer, pgTable, text, uuid } from "drizzle-orm/pg-core";
import { document, instant } from "./columns";
import { documents } from "./config";

/** A signing secret that a rotation replaced, and that works until its grace period ends. */
export interface OldSigningSecret {
  secret: string;
  endsAt: string;
}

/** Not hashed, since checking an HMAC takes the secret itself. */
export const signingSecrets = pgTable("signing_secrets", {
  /** The cascade covers every way in which an environment goes, an undo included. */
  environmentId: uuid("environment_id")
    .primaryKey()
    .references(() => documents.id, { onDelete: "cascade" }),
  environment: text("environment").notNull().unique(),
  secret: text("secret").notNull(),
  oldSecrets: document("old_secrets").$type<OldSigningSecret[]>().notNull(),
  version: integer("version").notNull(),
  createdAt: instant("created_at").notNull(),
  rotatedAt: instant("rotated_at"),
});
