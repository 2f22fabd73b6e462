"use client";

import { useState, type ReactNode } from "react";
import { Dot } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import { countOf, formatCount, listSome } from "@/lib/base/text/format";
import type { UsageOverTime, UsageSeries } from "@/lib/features/insight";
import { ChangeLegend } from "./change-marks";
import { formatShare, stepTitle } from "./chart-scale";
import { seriesColor, seriesName, stepTotals } from "./series";
import { UsageBars } from "./usage-bars";
import { useFlagChanges } from "./use-flag-changes";

/** The chart's figures for a keyboard or a screen reader, the latest first. */
function UsageTable({ chart }: { chart: UsageOverTime }): ReactNode {
  const steps = stepTotals(chart).flatMap((total, step) => (total > 0 ? step : []));
  return (
    <Table aria-label="Evaluations by variant" className="mt-2 max-h-80">
      <THead>
        <Th>Time</Th>
        {chart.series.map((line) => (
          <Th key={line.variant ?? ""} className="text-right">
            {seriesName(line)}
          </Th>
        ))}
      </THead>
      <TBody>
        {steps.reverse().map((step) => (
          <Tr key={step} className="tabular-nums [&>td]:h-8">
            <Td className="whitespace-nowrap">{stepTitle(chart, step)}</Td>
            {chart.series.map(({ variant, counts }) => (
              <Td key={variant ?? ""} className="text-right">
                {formatCount(counts[step] ?? 0)}
              </Td>
            ))}
          </Tr>
        ))}
      </TBody>
    </Table>
  );
}

interface UsageChartProps {
  flag: string;
  environment: string;
  chart: UsageOverTime;
  period: string;
}

/** The figures above and below the bars are those of the whole `period`, or of the bar that is pointed at. */
export function UsageChart({ flag, environment, chart, period }: UsageChartProps): ReactNode {
  const changes = useFlagChanges(flag, environment, chart);
  const [pointed, setPointed] = useState<number | null>(null);
  const [tableOpen, setTableOpen] = useState(false);
  const { series } = chart;
  const active = pointed !== null && pointed < chart.steps ? pointed : null;
  const countIn = ({ total, counts }: UsageSeries): number =>
    active === null ? total : (counts[active] ?? 0);
  const shown = series.reduce((sum, line) => sum + countIn(line), 0);
  const totals = listSome(series, (line) => `${seriesName(line)} ${formatCount(line.total)}`, 10);
  const marks =
    changes.marked.length > 0 ? `. It marks ${countOf(changes.marked.length, "change")}, listed below.` : "";

  return (
    <Card className="flex flex-col gap-3 p-4">
      <p className="flex flex-wrap items-baseline gap-x-2">
        <span className="text-lg font-semibold tabular-nums">{countOf(shown, "evaluation")}</span>{" "}
        <span className="text-muted">
          {active === null ? `in the last ${period}` : stepTitle(chart, active)}
        </span>
      </p>
      <UsageBars
        chart={chart}
        changes={changes.marked}
        label={`Evaluations by variant in the last ${period}: ${totals}${marks}`}
        active={active}
        onActiveChange={setPointed}
      />
      <ul aria-label="Variants" className="flex flex-wrap gap-x-6 gap-y-1.5">
        {series.map((line) => (
          <li key={line.variant ?? ""} className="flex max-w-full min-w-44 items-center gap-2 tabular-nums">
            <Dot color={seriesColor(line)} />
            <span className="truncate font-mono text-xs">{seriesName(line)}</span>{" "}
            <span className="font-medium">{formatCount(countIn(line))}</span>{" "}
            <span className="text-muted">{formatShare(countIn(line), shown)}</span>
          </li>
        ))}
      </ul>
      <ChangeLegend changes={changes} active={active} onActiveChange={setPointed} />
      <details onToggle={({ currentTarget }) => setTableOpen(currentTarget.open)}>
        <summary className="w-fit cursor-pointer rounded py-1 text-xs text-muted hover:text-fg">
          Show as a table
        </summary>
        {tableOpen && <UsageTable chart={chart} />}
      </details>
    </Card>
  );
}
