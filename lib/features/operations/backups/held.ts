import type { Runtime } from "@/lib/kernel/runtime/runtime";
import type { HeldDocument } from "./moment";

export function heldBy({ defaultScope: { config } }: Runtime): HeldDocument {
  return (kind, key) => {
    const body = config.current()[kind].get(key);
    const meta = body && config.meta(body);
    return meta && body && { ...meta, body };
  };
}
