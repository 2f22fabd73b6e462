import type { PointerEvent, ReactNode } from "react";
import type { UsageOverTime } from "@/lib/features/insight";
import { ChangeMark } from "./change-marks";
import { axisTop, formatCompact, stepLabel } from "./chart-scale";
import { seriesColor, stepTotals } from "./series";
import type { MarkedChange } from "./use-flag-changes";

const LABELS = 6;
/** The share of a step's width that its bar takes. */
const BAR_WIDTH = 0.72;
/** A step with any evaluations gets at least this share of the height, so that it can be seen. */
const LEAST_HEIGHT = 0.012;

const percent = (share: number): string => `${(100 * share).toFixed(3)}%`;

interface UsageBarsProps {
  chart: UsageOverTime;
  changes: readonly MarkedChange[];
  /** Says in words what the chart shows. */
  label: string;
  /** The step that is pointed at. */
  active: number | null;
  onActiveChange: (step: number | null) => void;
}

/** Stacked bars. Lengths are percentages, so it fits any width without being measured or stretching its text. */
export function UsageBars({ chart, changes, label, active, onActiveChange }: UsageBarsProps): ReactNode {
  const { steps, series } = chart;
  const totals = stepTotals(chart);
  const top = axisTop(Math.max(...totals));

  function point({ currentTarget, clientX }: PointerEvent<SVGSVGElement>): void {
    const { left, width } = currentTarget.getBoundingClientRect();
    const step = Math.floor(((clientX - left) / width) * steps);
    onActiveChange(step >= 0 && step < steps ? step : null);
  }

  function bar(total: number, step: number): ReactNode {
    const scale = Math.max(total / top, LEAST_HEIGHT) / total;
    let stacked = 0;
    return series.map((line) => {
      const height = (line.counts[step] ?? 0) * scale;
      if (!height) return null;
      stacked += height;
      return (
        <rect
          key={line.variant ?? ""}
          x={percent((step + (1 - BAR_WIDTH) / 2) / steps)}
          y={percent(1 - stacked)}
          width={percent(BAR_WIDTH / steps)}
          height={percent(height)}
          fill={seriesColor(line)}
        />
      );
    });
  }

  return (
    <div className="pt-3 pb-6 pl-10">
      <svg
        role="img"
        aria-label={label}
        className="block h-44 w-full touch-pan-y overflow-visible fill-muted text-[11px] tabular-nums"
        onPointerMove={point}
        onPointerDown={point}
        onPointerLeave={({ pointerType }) => pointerType === "mouse" && onActiveChange(null)}
      >
        {active !== null && (
          <rect
            x={percent(active / steps)}
            width={percent(1 / steps)}
            height="100%"
            className="fill-subtle"
          />
        )}
        {[0, 0.5, 1].map((share) => (
          <g key={share}>
            <line
              x2="100%"
              y1={percent(1 - share)}
              y2={percent(1 - share)}
              shapeRendering="crispEdges"
              className={share === 0 ? "stroke-line-strong" : "stroke-line"}
            />
            <text x={-8} y={percent(1 - share)} textAnchor="end" dominantBaseline="central">
              {formatCompact(share * top)}
            </text>
          </g>
        ))}
        {totals.map((total, step) => total > 0 && <g key={step}>{bar(total, step)}</g>)}
        {/* Where marks overlap, the latest lies on top. */}
        {changes.toReversed().map((change) => (
          <ChangeMark key={change.id} change={change} x={percent(change.at / steps)} />
        ))}
        {Array.from({ length: LABELS }, (_, index) => {
          const step = steps - 1 - index * (steps / LABELS);
          return (
            <text
              key={step}
              x={percent((step + 0.5) / steps)}
              y="100%"
              dy={18}
              textAnchor="middle"
              className={index % 2 === 1 ? "max-sm:hidden" : undefined}
            >
              {stepLabel(chart, step)}
            </text>
          );
        })}
      </svg>
    </div>
  );
}
