import type { HeldDocument } from "@/lib/db/backup/moment";
import type { Runtime } from "../runtime/runtime";

export function heldBy({ config }: Runtime): HeldDocument {
  return (kind, key) => {
    const body = config.current().configuration[kind].get(key);
    const meta = body && config.meta(body);
    return meta && body && { ...meta, body };
  };
}
