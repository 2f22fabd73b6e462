import type { Json } from "@/lib/base/json";
import { bucketOnlyContext } from "@/lib/engine/context/bucketing-id";
import { openFeatureReason } from "@/lib/engine/openfeature/resolution";
import type { Engine } from "@/lib/engine/types";
import type { ContextLike } from "../common/context-like";
import type { BrowserFlagDetails } from "./details";

/** Who a browser is, as Dimmer will see it. */
export interface Visitor {
  /** The context that you sign for it. */
  context?: ContextLike;
  /** Its unsigned id, which counts only without a context. */
  distinctId?: string;
}

/** Leaves out the client's own layers of context, which the browser's request will not have. */
export function browserFlagDetails(
  engine: Engine | null,
  { context, distinctId }: Visitor = {},
): Record<string, BrowserFlagDetails> {
  const seen = context ?? (distinctId === undefined ? {} : bucketOnlyContext(distinctId));
  const visible = [...(engine?.flags ?? [])].filter(([, flag]) => flag.definition.clientVisible);
  return Object.fromEntries(
    visible.map(([key, flag]) => {
      const evaluation = flag.evaluate(seen);
      const { value, variantKey } = evaluation;
      return [key, { value, variantKey, reason: openFeatureReason(evaluation, flag.definition) }];
    }),
  );
}

export function browserFlags(engine: Engine | null, visitor?: Visitor): Record<string, Json> {
  const details = Object.entries(browserFlagDetails(engine, visitor));
  return Object.fromEntries(details.map(([key, { value }]) => [key, value]));
}
