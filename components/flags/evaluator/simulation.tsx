"use client";

import { Dices } from "lucide-react";
import { useDeferredValue, useMemo, useState, type ReactNode } from "react";
import { describeReason } from "@/components/conditions/wording";
import { Button } from "@/components/ui/button";
import { Section } from "@/components/ui/card";
import { formatCount, listSome } from "@/lib/base/text/format";
import { simulate, SIMULATED_IDS } from "@/lib/features/flags/model";
import { Bar } from "./bucket-view";
import type { FlagExplanationProps } from "./flag-explanation";
import { colorOf, VariantLabel } from "./variant-label";

function Split(props: FlagExplanationProps): ReactNode {
  const engine = useDeferredValue(props.engine);
  const context = useDeferredValue(props.context);
  const { flagKey } = props;
  const { total, varied, variants, results } = useMemo(
    () => simulate(engine, flagKey, context),
    [engine, flagKey, context],
  );
  const flag = engine.flags.get(flagKey)?.definition;
  const percent = (count: number): number => (count / total) * 100;
  const reasonsFor = (variantKey: string): string =>
    listSome(
      results.filter(({ result }) => result.variantKey === variantKey),
      ({ result, count }) => `${describeReason(result, flag)}: ${formatCount(count)}`,
    );

  return (
    <div className="flex flex-col gap-2">
      <Bar
        parts={variants.map(({ variantKey, count }) => ({
          width: percent(count),
          color: colorOf(flag, variantKey),
        }))}
      />
      <ul aria-label="Simulated split" className="flex flex-col gap-1">
        {variants.map(({ variantKey, count }) => (
          <li key={variantKey} className="flex items-center gap-3">
            <VariantLabel flag={flag} variantKey={variantKey} />
            <span className="min-w-0 flex-1 truncate text-right text-xs text-muted">
              {reasonsFor(variantKey)}
            </span>
            <span className="w-14 shrink-0 text-right font-medium tabular-nums">
              {percent(count).toFixed(2)}%
            </span>
          </li>
        ))}
      </ul>
      <p className="text-xs wrap-anywhere text-muted">
        This context, {formatCount(total)} times, each with another {varied.join(" and ")}.
      </p>
    </div>
  );
}

/** How a flag would divide many contexts like this one. */
export function Simulation(props: FlagExplanationProps): ReactNode {
  const [started, setStarted] = useState(false);
  const toggle = (
    <Button size="sm" aria-expanded={started} onClick={() => setStarted(!started)}>
      <Dices />
      {started ? "Hide the simulation" : `Simulate ${formatCount(SIMULATED_IDS)} ids`}
    </Button>
  );
  return (
    <Section title="Simulation" actions={toggle}>
      {started && <Split {...props} />}
    </Section>
  );
}
