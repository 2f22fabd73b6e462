import { z } from "zod";
import { keySchema, nameSchema, orDefault } from "@/lib/base/schema/common";

export const environmentSchema = z.object({
  // Environment keys index plain objects, where `constructor` would find an inherited property.
  key: keySchema.refine((key) => !(key in Object.prototype), "That key is reserved."),
  name: orDefault(nameSchema, () => ""),
  color: orDefault(z.string().regex(/^#[0-9a-f]{6}$/i, "Use a colour such as #3b82f6."), () => "#64748b"),
  /** Lists show environments by position, lowest first. */
  position: orDefault(z.int().min(0).max(1_000_000), () => 0),
  /** A change that affects a protected environment waits for approval. */
  protected: orDefault(z.boolean(), () => false),
});

export type Environment = z.output<typeof environmentSchema>;
