import { History, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../ui/button";
import { RelativeTime } from "../ui/time";
import type { Keeping } from "./use-kept-draft";

const LINE = "flex basis-full gap-1.5 text-xs";
const ICON = "mt-px size-3.5 shrink-0";

/** Says that a draft was restored, or that it cannot be kept. */
export function KeepingNote({ restoredFrom, notKept }: Keeping): ReactNode {
  if (notKept)
    return (
      <p role="alert" className={LINE}>
        <TriangleAlert aria-hidden className={`${ICON} text-warning`} />
        {notKept} Save it before you leave.
      </p>
    );
  if (restoredFrom === undefined) return null;
  return (
    <p role="status" className={`${LINE} text-muted`}>
      <History aria-hidden className={ICON} />
      <span>
        Your draft was restored. You edited it <RelativeTime value={restoredFrom} />.
      </span>
    </p>
  );
}

/** The note at the top of a form that creates something, and so has no save bar. */
export function KeepingBanner({ draft }: { draft: Keeping & { discard: () => void } }): ReactNode {
  if (draft.restoredFrom === undefined && !draft.notKept) return null;
  return (
    <div className="flex items-center gap-2 rounded-lg border py-1.5 pr-1.5 pl-3">
      <KeepingNote {...draft} />
      <Button size="sm" variant="ghost" onClick={draft.discard}>
        Start over
      </Button>
    </div>
  );
}
