import { z } from "zod";
import {
  descriptionSchema,
  keySchema,
  nameSchema,
  orDefault,
  percentageSchema,
} from "@/lib/base/schema/common";

export const holdoutSchema = z.object({
  key: keySchema,
  name: orDefault(nameSchema, () => ""),
  description: orDefault(descriptionSchema, () => ""),
  percentage: percentageSchema,
  stickyBy: nameSchema.min(1, "Name an attribute.").nullable().default(null),
});

export type Holdout = z.output<typeof holdoutSchema>;
