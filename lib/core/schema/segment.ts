import { z } from "zod";
import { descriptionSchema, keySchema, nameSchema, orDefault } from "./common";
import { conditionsSchema, logicSchema } from "./condition";

export const segmentSchema = z.object({
  key: keySchema,
  name: orDefault(nameSchema, () => ""),
  description: orDefault(descriptionSchema, () => ""),
  conditions: conditionsSchema,
  logic: logicSchema.nullable().default(null),
});

export type Segment = z.output<typeof segmentSchema>;
