import { CircleCheck, Clock, Radio, RefreshCw, WifiOff } from "lucide-react";
import type { ReactNode } from "react";
import type { InstanceView } from "@/lib/server/instances/instance";
import { Badge } from "../ui/badge";

const SHORT_ID_LENGTH = 8;

/** Silence is no event, so whatever shows instances also reads again on a timer. */
export const WATCH_SILENCE = { refetchInterval: 15_000 };

/** Tells apart the instances of one service, also where several share a host. */
export function instanceName({ hostname, instanceId }: InstanceView): string {
  if (!hostname) return instanceId;
  return `${hostname} · ${instanceId.slice(0, SHORT_ID_LENGTH)}`;
}

export function serviceHref(service: string): string {
  return `/services?${new URLSearchParams({ service })}`;
}

const CONNECTIONS = {
  stream: { Icon: Radio, label: "Streaming", tone: "neutral" },
  polling: { Icon: RefreshCw, label: "Polling", tone: "neutral" },
  silent: { Icon: WifiOff, label: "Silent", tone: "danger" },
} as const;

export function ConnectionBadge({ connection }: Pick<InstanceView, "connection">): ReactNode {
  const { Icon, label, tone } = CONNECTIONS[connection];
  return (
    <Badge tone={tone}>
      <Icon aria-hidden />
      {label}
    </Badge>
  );
}

export function StateBadge({ behind, children }: { behind: boolean; children?: ReactNode }): ReactNode {
  return (
    <Badge tone={behind ? "warning" : "success"}>
      {behind ? <Clock aria-hidden /> : <CircleCheck aria-hidden />}
      {children ?? (behind ? "Behind" : "Up to date")}
    </Badge>
  );
}
