import { ArrowRight } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import { contextName } from "@/components/conditions/context-text";
import { showValue } from "@/components/conditions/wording";
import { evaluatorLink } from "@/components/links/evaluator";
import { Badge } from "@/components/ui/badge";
import { Code } from "@/components/ui/code-block";
import { Link } from "@/components/ui/link";
import { AbsoluteTime } from "@/components/ui/time";
import { countOf, formatCount, listSome, truncate } from "@/lib/base/text/format";
import type { FlagImpact, Impact, Served, Transition } from "@/lib/features/flags/model";
import type { MeasuredImpact } from "./impact.worker";

const MOST_FLAGS = 10;
const MOST_TRANSITIONS = 6;

/** Where only the variant's value changes, its key would say nothing. */
function label(served: Served, other: Served): string {
  if (served.variantKey === null) return "the code's default";
  return served.variantKey === other.variantKey ? showValue(served.value, 40) : served.variantKey;
}

function TransitionLine({
  transition,
  environment,
  flagKey,
}: {
  transition: Transition;
  environment: string;
  flagKey: string;
}): ReactNode {
  const { from, to, count, examples } = transition;
  return (
    <li className="flex flex-wrap items-baseline justify-between gap-x-4">
      <span className="min-w-0">
        <span className="font-medium tabular-nums">{formatCount(count)}</span> <Code>{label(from, to)}</Code>
        <ArrowRight aria-hidden className="mx-1 inline size-3.5 text-muted" />
        <span className="sr-only"> → </span>
        <Code>{label(to, from)}</Code>
      </span>
      <span className="min-w-0 text-xs wrap-anywhere text-muted">
        such as{" "}
        {examples.map((context, index) => (
          <Fragment key={index}>
            {index > 0 && ", "}
            {/* A new tab, so that the draft stays where it is. */}
            <Link
              target="_blank"
              className="link"
              href={evaluatorLink({ environment, contexts: [context], flag: flagKey })}
            >
              {truncate(contextName(context) ?? `context ${index + 1}`, 24)}
            </Link>
          </Fragment>
        ))}
      </span>
    </li>
  );
}

function FlagLines({ flag, environment }: { flag: FlagImpact; environment: string }): ReactNode {
  const { flagKey, edited, transitions } = flag;
  const hidden = transitions.slice(MOST_TRANSITIONS).reduce((sum, { count }) => sum + count, 0);
  return (
    <li className="flex flex-col gap-1">
      <span className="flex flex-wrap items-center gap-x-2 font-mono wrap-anywhere">
        {flagKey} {!edited && <Badge className="font-sans">uses what changes</Badge>}
      </span>
      <ul className="flex flex-col gap-1 border-l pl-3">
        {transitions.slice(0, MOST_TRANSITIONS).map((transition, index) => (
          <TransitionLine key={index} transition={transition} environment={environment} flagKey={flagKey} />
        ))}
        {hidden > 0 && <li className="text-xs text-muted">and {formatCount(hidden)} in other ways</li>}
      </ul>
    </li>
  );
}

function headline({ sampleSize, changed }: Impact, environment: string): string {
  if (sampleSize === 0)
    return `No service has reported a context in ${environment} yet, so there is no sample to measure this on.`;
  const sample = countOf(sampleSize, "recently seen context");
  return changed === 0
    ? `None of ${sample} changes.`
    : `${formatCount(changed)} of ${sample} ${changed === 1 ? "changes" : "change"}.`;
}

export function ImpactReport({
  impact,
  environment,
}: {
  impact: MeasuredImpact;
  environment: string;
}): ReactNode {
  const { sampleSize, available, since, flags } = impact;
  const changed = flags.filter((flag) => flag.changed > 0);
  const unnoticed = flags.filter((flag) => flag.changed === 0 && !flag.edited);
  const keysOf = (some: FlagImpact[]): string => listSome(some, ({ flagKey }) => flagKey);
  return (
    <>
      <p className={sampleSize > 0 ? "font-medium" : "text-muted"}>{headline(impact, environment)}</p>
      {changed.length > 0 && (
        <ul className="flex flex-col gap-2">
          {changed.slice(0, MOST_FLAGS).map((flag) => (
            <FlagLines key={flag.flagKey} flag={flag} environment={environment} />
          ))}
        </ul>
      )}
      <div className="flex flex-col gap-1 text-xs wrap-anywhere text-muted empty:hidden">
        {changed.length > MOST_FLAGS && <p>Contexts also change in {keysOf(changed.slice(MOST_FLAGS))}.</p>}
        {unnoticed.length > 0 && (
          <p>
            This also reaches {keysOf(unnoticed)}
            {sampleSize > 0 && ", where no context of the sample changes"}.
          </p>
        )}
        {since && (
          <p>
            The sample is {sampleSize < available && `the latest ${formatCount(sampleSize)} of `}the{" "}
            {countOf(available, "context")} that services in {environment} have reported since{" "}
            <AbsoluteTime value={since} />. Others may change too.
          </p>
        )}
      </div>
    </>
  );
}
