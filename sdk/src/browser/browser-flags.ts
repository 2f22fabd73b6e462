import { bucketOnlyContext } from "@/lib/core/context/bucketing-id";
import type { Engine } from "@/lib/core/engine/types";
import type { Context, Json } from "@/lib/core/json";

/** Who a browser is, as Dimmer will see it. */
export interface Visitor {
  /** The context that you sign for it. */
  context?: Context;
  /** Its unsigned id, which counts only without a context. */
  distinctId?: string;
}

/** Leaves out the client's own layers of context, which the browser's request will not have. */
export function browserFlags(
  engine: Engine | null,
  { context, distinctId }: Visitor = {},
): Record<string, Json> {
  const seen = context ?? (distinctId === undefined ? {} : bucketOnlyContext(distinctId));
  const visible = [...(engine?.flags ?? [])].filter(([, flag]) => flag.definition.clientVisible);
  return Object.fromEntries(visible.map(([key, flag]) => [key, flag.evaluate(seen).value]));
}
