import { z } from "zod";
import { descriptionSchema, keySchema, nameSchema, orDefault } from "@/lib/base/schema/common";
import { conditionsSchema, logicSchema } from "@/lib/engine/conditions/schema";

export const segmentSchema = z.object({
  key: keySchema,
  name: orDefault(nameSchema, () => ""),
  description: orDefault(descriptionSchema, () => ""),
  conditions: conditionsSchema,
  logic: logicSchema.nullable().default(null),
});

export type Segment = z.output<typeof segmentSchema>;
