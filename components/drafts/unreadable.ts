import { toast } from "sonner";
import { removeDraft } from "../data/draft-storage";

/** The draft that a page has restored and nobody has edited since. Another build may have written it. */
let unproven: { name: string; pathname: string } | undefined;

export function noteRestored(name: string | undefined): void {
  unproven = name === undefined ? undefined : { name, pathname: location.pathname };
}

export function dropUnreadable(name: string): void {
  noteRestored(undefined);
  removeDraft(name);
  // Later, as the toaster may not be listening yet.
  setTimeout(() => toast.warning("Your draft could not be read, and was removed"));
}

/** Removes the restored draft if it may be why the page failed. True means that the page is worth trying again. */
export function dropDraftBehind(error: Error): boolean {
  // A value of the wrong shape causes a TypeError. A lost connection or a fault of the server does not.
  if (unproven?.pathname !== location.pathname || !(error instanceof TypeError)) return false;
  dropUnreadable(unproven.name);
  return true;
}
