"use client";

import { Check, Zap } from "lucide-react";
import type { ReactNode } from "react";
import {
  describeSource,
  effectiveLevel,
  exceptionsOf,
  spellingOf,
} from "@/components/changes/impact/levels-model";
import { evaluatorLink } from "@/components/links/evaluator";
import { LevelBadge } from "@/components/ui/badge";
import { Card, Section } from "@/components/ui/card";
import { cn } from "@/components/ui/cn";
import { Link } from "@/components/ui/link";
import { capitalise, countOf } from "@/lib/base/text/format";
import type { Level } from "@/lib/engine/level";
import { targetHref, TargetName } from "../boosts/target-name";
import { useWorkspace } from "./workspace";

interface StepProps {
  level: Level | null;
  note?: string;
  wins: boolean;
  children: ReactNode;
}

function Step({ level, note, wins, children }: StepProps): ReactNode {
  return (
    <li className={cn("flex min-h-9 items-center gap-2 px-3", wins && "bg-accent-soft")}>
      <span className="size-4 shrink-0">
        {wins && <Check aria-label="Decides" className="size-4 text-accent-text" />}
      </span>
      <span className="mr-auto flex min-w-0 items-center gap-1.5">{children}</span>
      <span className="text-xs whitespace-nowrap text-muted">{note}</span>
      {level && <LevelBadge level={level} />}
    </li>
  );
}

/** Each place where a logger looks for its level, nearest first, and the one that decides. */
export function Inheritance({ name }: { name: string }): ReactNode {
  const { model } = useWorkspace();
  const effective = effectiveLevel(model, name);
  const { level, source } = effective;
  const summary = [describeSource(model, name, effective), ...exceptionsOf(model, name)].join("; ");
  return (
    <Section
      title={`${level} in ${model.environment}`}
      description={`${capitalise(summary)}.`}
      actions={
        <Link href={evaluatorLink({ logger: name })} className="link text-xs">
          Try a context
        </Link>
      }
    >
      <Card className="overflow-clip">
        <ol aria-label="Where the level comes from" className="divide-y">
          {source.kind === "boost" && (
            <Step level={level} wins>
              <Zap aria-hidden className="size-3.5 text-warning" />A running boost
            </Step>
          )}
          {model.levels.chain(name).map(({ kind, key, settings }) => {
            // `A::B` has the key `a..b`, but `a.` is no step on the way to it.
            if (key !== name && key.endsWith(".") && !settings) return null;
            const set = settings?.environmentLevel ?? settings?.level ?? null;
            const rules = settings?.rules.length ? countOf(settings.rules.length, "rule") : "";
            const place = !set ? "" : settings?.environmentLevel ? model.environment : "base level";
            const note = [rules, place].filter(Boolean).join(", ") || "nothing set";
            return (
              <Step
                key={`${kind} ${key}`}
                level={set}
                note={note}
                wins={source.kind === kind && source.key === key}
              >
                <Link
                  href={targetHref({ kind, key })}
                  className="flex min-h-6 min-w-0 rounded hover:underline"
                >
                  <TargetName
                    target={{ kind, key }}
                    spelling={kind === "logger" ? spellingOf(model, key) : null}
                  />
                </Link>
              </Step>
            );
          })}
          {source.key === null && (
            <Step level={level} wins>
              {source.kind === "code" ? "The service’s code" : "The default"}
            </Step>
          )}
        </ol>
      </Card>
    </Section>
  );
}
