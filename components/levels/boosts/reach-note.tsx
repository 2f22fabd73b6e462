import type { ReactNode } from "react";
import { cn } from "@/components/ui/cn";
import { countOf, listSome } from "@/lib/base/text/format";
import type { Level } from "@/lib/engine/level";
import type { BoostReach } from "@/lib/features/levels";

interface ReachNoteProps {
  reach: BoostReach | undefined;
  level: Level;
  environment: string;
  service: string | null;
  oneInstance: boolean;
}

function describe(
  { raised, services, raisedIn }: BoostReach,
  { level, environment, service, oneInstance }: ReachNoteProps,
): [string, boolean] {
  if (service ? !services.includes(service) : services.length === 0) {
    const who = service ? `${service} has not` : "No service has";
    return [`${who} reported these loggers in ${environment}. The boost applies if they appear.`, true];
  }
  if (raised === 0) return [`These loggers write ${level} lines already, or are left alone.`, true];
  return [
    `Raises ${countOf(raised, "logger")} in ${oneInstance ? "one instance of " : ""}${listSome(raisedIn, String, 3)}.`,
    false,
  ];
}

/** Says what a boost will do before it starts, and above all when that is nothing. */
export function ReachNote(props: ReachNoteProps): ReactNode {
  const [text, doubtful] = props.reach ? describe(props.reach, props) : ["", false];
  return (
    <p
      role="status"
      className={cn("min-h-4 text-xs wrap-anywhere", doubtful ? "text-warning" : "text-muted")}
    >
      {text}
    </p>
  );
}
