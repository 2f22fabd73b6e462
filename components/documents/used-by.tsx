import type { ReactNode } from "react";
import { KIND_VIEWS } from "@/components/links/kind-views";
import { EnvironmentBadge } from "@/components/ui/environment-badge";
import { Link } from "@/components/ui/link";
import { formatCount } from "@/lib/base/text/format";
import { KINDS } from "@/lib/features/kinds";
import type { Detail, Dependent } from "@/lib/kernel/documents/overview";
import type { NamedKind } from "@/lib/kernel/model/configuration";
import { Card } from "../ui/card";

function DependentRow({
  dependent,
  showEnvironments,
}: {
  dependent: Dependent;
  showEnvironments: boolean;
}): ReactNode {
  const view = KIND_VIEWS.get(dependent.kind);
  if (!view) return null;
  return (
    <li className="flex flex-wrap items-center gap-x-2 gap-y-1 px-3 py-2">
      <view.icon role="img" aria-label={dependent.kind} className="size-3.5 shrink-0 text-muted" />
      <Link
        href={view.href(dependent.key)}
        className="mr-auto min-w-0 rounded-xs py-0.5 font-medium wrap-anywhere hover:underline"
      >
        {KINDS[dependent.kind].unnamed ? `A ${dependent.kind}` : dependent.key}
      </Link>
      {showEnvironments &&
        dependent.environments.map((key) => <EnvironmentBadge key={key} environment={key} />)}
    </li>
  );
}

export function UsedBy({
  kind,
  users,
  userCount,
}: { kind: NamedKind } & Omit<Detail<NamedKind>, "document">): ReactNode {
  if (userCount === 0) return <Card className="p-4 text-muted">Nothing uses this {kind} yet.</Card>;
  return (
    <Card className="max-h-96 overflow-y-auto">
      <ul aria-label="Used by" className="divide-y">
        {users.map((dependent) => (
          <DependentRow
            key={`${dependent.kind} ${dependent.key}`}
            dependent={dependent}
            showEnvironments={kind !== "environment"}
          />
        ))}
        {userCount > users.length && (
          <li className="px-3 py-2 text-muted">and {formatCount(userCount - users.length)} more</li>
        )}
      </ul>
    </Card>
  );
}
