import { z } from "zod";
import { command } from "@/lib/kernel/write/verb";
import { dump } from "./dump";
import { heldBy } from "./held";

/** A backup holds every secret's hash, so taking one is for admins and shows in the history. */
export const takeBackup = command({ role: "admin", input: z.object({}) }, (change) =>
  change.record({ kind: "backup", key: change.now.toISOString(), verb: "taken" }),
).followedBy(({ runtime }) => dump(runtime.database, runtime.tables, heldBy(runtime)));
