import { z } from "zod";
import { KEY_TYPES, keyTypeSchema } from "@/lib/core/schema/key";
import { roleSchema } from "@/lib/core/schema/people";
import { json } from "../http/reply";
import type { KeyedRoute } from "../http/route";

export const introspectRoute: KeyedRoute = {
  method: "GET",
  path: "/api/v1/key",
  summary: "Describes the key that calls it.",
  access: { keys: KEY_TYPES },
  cors: true,
  response: z.object({
    type: keyTypeSchema,
    environment: z.string().nullable(),
    role: roleSchema.nullable(),
    expires_at: z.iso
      .datetime()
      .nullable()
      .describe("When this secret stops working: its expiry, or the end of its grace."),
  }),
  handle: ({ key: { type, environment, role, expiresAt } }) =>
    json({ type, environment, role, expires_at: expiresAt }, 200, { "cache-control": "no-store" }),
};
