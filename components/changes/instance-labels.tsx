import { CircleCheck, Clock, ClockAlert, Radio, RefreshCw, WifiOff } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { describeSkew, NOTABLE_SKEW_MS } from "@/lib/engine/snapshot/clock-skew";
import type { InstanceView } from "@/lib/features/insight";

const SHORT_ID_LENGTH = 8;

/** Silence is no event, so whatever shows instances also reads again on a timer. */
export const WATCH_SILENCE = { refetchInterval: 15_000 };

export function shortId(instanceId: string): string {
  return instanceId.slice(0, SHORT_ID_LENGTH);
}

/** Tells apart the instances of one service, also where several share a host. */
export function instanceName({ hostname, instanceId }: InstanceView): string {
  if (!hostname) return instanceId;
  return `${hostname} · ${shortId(instanceId)}`;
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

/** Nothing for a clock that is right. */
export function ClockBadge({ clockSkewMs }: Pick<InstanceView, "clockSkewMs">): ReactNode {
  if (clockSkewMs === null || Math.abs(clockSkewMs) < NOTABLE_SKEW_MS) return null;
  return (
    <Badge tone="warning" title="Compared with the server’s clock, which its boosts go by" className="my-1">
      <ClockAlert aria-hidden />
      Clock {describeSkew(clockSkewMs)}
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
