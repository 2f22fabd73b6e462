import { z } from "zod";
import { orDefault } from "@/lib/base/schema/common";

/** A list that a file may leave out. */
export function listOf<S extends z.ZodType>(item: S): z.ZodType<z.output<S>[], unknown> {
  return orDefault(z.array(item), () => []);
}
