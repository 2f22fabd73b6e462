import { toast } from "sonner";
import { postToAuth } from "./auth-request";
import { removeAllDrafts } from "./draft-storage";
import { UNREACHABLE } from "./failure";

export function signOut(): void {
  postToAuth("signout", { callbackUrl: "/" }).then(
    () => {
      removeAllDrafts();
      // A full load, so that nothing that the session read stays in memory.
      location.replace("/sign-in");
    },
    () => toast.error(UNREACHABLE),
  );
}
