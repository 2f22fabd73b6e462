"use client";

import { FlaskConical } from "lucide-react";
import { useDeferredValue, useMemo, type ReactNode } from "react";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { NEW_FLAG_HREF } from "@/components/links/hrefs";
import { Checkbox } from "@/components/ui/checkbox";
import { EmptyState } from "@/components/ui/empty-state";
import { Field } from "@/components/ui/field";
import { Link } from "@/components/ui/link";
import { SearchInput } from "@/components/ui/search-input";
import { SegmentedControl } from "@/components/ui/segmented-control";
import { useUrlChoice, useUrlState } from "@/components/ui/use-url-state";
import type { Context } from "@/lib/base/json";
import { countOf, formatCount } from "@/lib/base/text/format";
import type { CompiledSnapshot } from "@/lib/engine/compile/compile";
import { collectWarnings } from "@/lib/engine/context/warnings";
import { normaliseLoggerName } from "@/lib/engine/level";
import { ContextWarnings } from "./context-warnings";
import { ExplanationSheet } from "./explanation-sheet";
import { Matrix } from "./matrix";
import { flagSubjects, loggerSubjects, type Subjects } from "./subjects";
import { columnName, type Column } from "./use-columns";

interface ResultsProps {
  engine: CompiledSnapshot;
  environment: string;
  /** The moment that the engine is of, if it is not now. */
  at: string;
  columns: readonly Column[];
}

function matchingKeys({ noun, keys }: Subjects, search: string): string[] {
  const wanted = noun === "logger" ? normaliseLoggerName(search) : search.toLowerCase();
  const found = keys.filter((key) => key.toLowerCase().includes(wanted));
  // Any name has a level, also one that no service has reported.
  return found.length === 0 && noun === "logger" && wanted !== "" ? [wanted] : found;
}

/** An empty context is where everyone starts, and has nothing to be warned of yet. */
function warningsAbout(context: Context, subjects: Subjects, keys: readonly string[]): string[] {
  const warnings: string[] = [];
  if (Object.keys(context).length === 0) return warnings;
  const onWarning = collectWarnings(warnings);
  for (const key of keys) subjects.answer(key, context, onWarning);
  return warnings;
}

function Nothing({ subjects, filtered }: { subjects: Subjects; filtered: boolean }): ReactNode {
  const { noun } = subjects;
  const advice = {
    flag: (
      <>
        <Link href={NEW_FLAG_HREF} className="link">
          Create a flag
        </Link>{" "}
        to see what each context gets from it.
      </>
    ),
    logger:
      "Loggers appear once a service reports them. Search for any name to see the level that it would get.",
  };
  return (
    <EmptyState
      icon={<FlaskConical />}
      title={filtered ? `No ${noun} matches` : `No ${noun}s`}
      description={!filtered && advice[noun]}
    />
  );
}

export function Results({ engine, environment, at, columns: typedColumns }: ResultsProps): ReactNode {
  const columns = useDeferredValue(typedColumns);
  const [tab, setTab] = useUrlChoice("tab", ["flags", "loggers"]);
  const [search, setSearch] = useUrlState("q");
  const [only, setOnly] = useUrlState("only");
  const reported = useDashboardQuery("evaluator.codeLevels", { environment }, { topics: ["loggers"] }).data;

  const flags = useMemo(() => flagSubjects(engine), [engine]);
  const loggers = useMemo(() => loggerSubjects(engine, reported ?? []), [engine, reported]);
  const subjects = tab === "flags" ? flags : loggers;
  const differencesOnly = only === "differences" && columns.length > 1;
  const found = useMemo(() => matchingKeys(subjects, search.trim()), [subjects, search]);
  const keys = useMemo(() => {
    const differs = (key: string): boolean =>
      new Set(columns.map(({ context }) => subjects.answer(key, context))).size > 1;
    return differencesOnly ? found.filter(differs) : found;
  }, [found, differencesOnly, columns, subjects]);
  const warnings = useMemo(
    () => columns.map(({ context }) => warningsAbout(context, subjects, found)),
    [columns, subjects, found],
  );

  return (
    <section aria-label="Results" className="flex min-w-0 flex-col gap-3">
      <div className="flex flex-wrap items-center gap-x-4 gap-y-2">
        <SegmentedControl
          aria-label="Show"
          value={tab}
          onValueChange={setTab}
          options={[
            { value: "flags", label: `Flags (${formatCount(flags.keys.length)})` },
            { value: "loggers", label: `Loggers (${formatCount(loggers.keys.length)})` },
          ]}
        />
        <SearchInput label={`Search ${tab}`} value={search} onValueChange={setSearch} />
        {columns.length > 1 && (
          <Field inline label="Only where they differ">
            <Checkbox
              checked={differencesOnly}
              onCheckedChange={(checked) => setOnly(checked ? "differences" : "")}
            />
          </Field>
        )}
        {keys.length > 0 && (
          <span className="ml-auto text-xs text-muted">
            {countOf(keys.length, subjects.noun)}. Open a result to see why.
          </span>
        )}
      </div>
      {columns.map((column, index) => (
        <ContextWarnings
          key={column.id}
          title={columns.length > 1 ? columnName(column, index) : undefined}
          warnings={warnings[index] ?? []}
        />
      ))}
      {keys.length === 0 ? (
        <Nothing subjects={subjects} filtered={subjects.keys.length > 0} />
      ) : (
        <Matrix subjects={subjects} keys={keys} columns={columns} />
      )}
      <ExplanationSheet subjects={subjects} environment={environment} at={at} columns={typedColumns} />
    </section>
  );
}
