"use client";

import { useMemo, type ReactNode } from "react";
import { Banner } from "@/components/ui/banner";
import { CopyButton } from "@/components/ui/copy-button";
import { Page, PageHeader } from "@/components/ui/page-header";
import { QueryView } from "@/components/ui/query-view";
import { SkeletonRows } from "@/components/ui/skeleton";
import { useEnvironment } from "@/components/ui/use-environment";
import { useHydrated } from "@/components/ui/use-hydrated";
import { useUrlState } from "@/components/ui/use-url-state";
import { instantSchema } from "@/lib/base/schema/common";
import { attributesInUse } from "./attributes-in-use";
import { ContextList } from "./context-list";
import { MomentBanner, MomentPicker } from "./moment-picker";
import { Results } from "./results";
import { addressWith, useColumns } from "./use-columns";
import { useEngine } from "./use-engine";
import { useHeldContexts } from "./use-held-contexts";

const HEADING = {
  title: "Evaluator",
  description: "What each context gets from every flag and logger, and why.",
};

function Workbench(): ReactNode {
  const environment = useEnvironment().key;
  const { columns, setColumns, damaged } = useColumns();
  const lookups = useHeldContexts(environment, columns);
  const evaluated = useMemo(() => lookups.map((lookup) => lookup.evaluated), [lookups]);
  const [requested, setAt] = useUrlState("at");
  const at = instantSchema.safeParse(requested).data ?? "";
  const engine = useEngine(environment, at || undefined);
  const attributes = useMemo(
    () => (engine.data ? attributesInUse(engine.data.content()) : new Map()),
    [engine.data],
  );

  const actions = (
    <>
      <MomentPicker at={at} onChange={setAt} />
      <CopyButton value={() => addressWith(columns)}>Copy link</CopyButton>
    </>
  );
  return (
    <Page>
      <PageHeader {...HEADING} actions={actions} />
      {at && <MomentBanner at={at} onChange={setAt} />}
      {requested && !at && (
        <Banner tone="danger" role="alert">
          The moment in this link cannot be read, so these results are for now. It needs the form
          2030-06-13T11:55:00Z.
        </Banner>
      )}
      {damaged && (
        <Banner tone="danger" role="alert">
          The contexts in this link cannot be read. It may have been cut short.
        </Banner>
      )}
      <ContextList
        environment={environment}
        columns={columns}
        lookups={lookups}
        onChange={setColumns}
        attributes={attributes}
      />
      <QueryView query={engine}>
        {(compiled) => <Results engine={compiled} environment={environment} at={at} columns={evaluated} />}
      </QueryView>
    </Page>
  );
}

export function Evaluator(): ReactNode {
  const inBrowser = useHydrated();
  if (inBrowser) return <Workbench />;
  return (
    <Page>
      <PageHeader {...HEADING} />
      <SkeletonRows />
    </Page>
  );
}
