import { signOut as endSession } from "next-auth/react";
import { toast } from "sonner";
import { UNREACHABLE } from "./failure";

export function signOut(): void {
  endSession({ redirect: false }).then(
    // A full load, so that nothing that the session read stays in memory.
    () => location.replace("/sign-in"),
    () => toast.error(UNREACHABLE),
  );
}
