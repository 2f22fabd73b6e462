import { authorise, type Caller } from "@/lib/kernel/write/caller";
import { write } from "@/lib/kernel/write/write";
import { dump } from "./dump";
import { heldBy } from "./held";

/** A backup holds every secret's hash, so taking one is for admins and shows in the history. */
export async function takeBackup(caller: Caller): Promise<AsyncIterable<Buffer>> {
  authorise(caller.actor, "admin");
  await write(caller, (change) =>
    change.record({ kind: "backup", key: change.now.toISOString(), verb: "taken" }),
  );
  return dump(caller.runtime.database, caller.runtime.tables, heldBy(caller.runtime));
}
