"use client";

import { X } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import { describeSource, effectiveLevel, loggerOf } from "@/components/changes/impact/levels-model";
import { useViewer } from "@/components/data/use-viewer";
import { LevelBadge } from "@/components/ui/badge";
import { Button, IconButton } from "@/components/ui/button";
import { CardList, Section } from "@/components/ui/card";
import { Link } from "@/components/ui/link";
import { TokenInput } from "@/components/ui/token-input";
import { countOf } from "@/lib/base/text/format";
import { normaliseLoggerName } from "@/lib/engine/level";
import { targetHref } from "../boosts/target-name";
import { useWorkspace } from "../workspace/workspace";
import { MoveLoggersDialog } from "./move-loggers-dialog";

const MOST_LISTED = 100;

export function Members({ group }: { group: string }): ReactNode {
  const { model } = useWorkspace();
  const { canEdit } = useViewer();
  const [typed, setTyped] = useState<string[]>([]);
  const [moving, setMoving] = useState<{ loggers: string[]; group: string } | null>(null);
  const [members, others] = useMemo(() => {
    const names = [...model.known.keys()];
    const isMember = (name: string): boolean => loggerOf(model, name).group === group;
    return [names.filter(isMember), names.filter((name) => !isMember(name))];
  }, [model, group]);

  const seeAll = (
    <Link href={`/loggers?group=${group}`} className="link text-xs">
      {members.length > MOST_LISTED
        ? `See all ${countOf(members.length, "member")}`
        : "See every logger under it"}
    </Link>
  );
  return (
    <Section
      title="Members"
      description="Each brings the loggers under it along."
      actions={members.length > 0 && seeAll}
    >
      {canEdit && (
        <div className="flex items-start gap-2">
          <TokenInput
            mono
            aria-label="Loggers to add"
            placeholder="Logger names"
            suggestions={others}
            value={typed}
            onValueChange={(names) => setTyped([...new Set(names.map(normaliseLoggerName))])}
          />
          <Button onClick={() => typed.length > 0 && setMoving({ loggers: typed, group })}>Add</Button>
        </div>
      )}
      {members.length === 0 ? (
        <p className="text-muted">No logger is in this group yet.</p>
      ) : (
        <CardList aria-label="Members">
          {members.slice(0, MOST_LISTED).map((name) => {
            const effective = effectiveLevel(model, name);
            return (
              <li key={name} className="flex min-h-10 items-center gap-2 px-3">
                <Link
                  href={targetHref({ kind: "logger", key: name })}
                  className="mr-auto truncate rounded py-1 font-mono hover:underline"
                >
                  {name}
                </Link>
                <span className="truncate text-xs text-muted max-sm:hidden">
                  {describeSource(model, name, effective)}
                </span>
                <LevelBadge level={effective.level} />
                {canEdit && (
                  <IconButton
                    size="sm"
                    label={`Remove ${name}`}
                    className="-mr-1.5"
                    onClick={() => setMoving({ loggers: [name], group: "" })}
                  >
                    <X />
                  </IconButton>
                )}
              </li>
            );
          })}
        </CardList>
      )}
      {moving && (
        <MoveLoggersDialog {...moving} onClose={() => setMoving(null)} onDone={() => setTyped([])} />
      )}
    </Section>
  );
}
