"use client";

import { Lock } from "lucide-react";
import type { ReactNode } from "react";
import { useController } from "react-hook-form";
import { useWrite } from "@/components/changes/use-write";
import { useViewer } from "@/components/data/use-viewer";
import { MoveButtons } from "@/components/ui/move-buttons";
import { useEnvironments } from "@/components/ui/use-environment";
import { shownColor } from "@/lib/features/environments/model";
import { useActions } from "../data/data-provider";
import { useDashboardQuery } from "../data/use-dashboard-query";
import { CreateDialog } from "../documents/create-dialog";
import { DocumentTable } from "../documents/document-table";
import { Dot } from "../ui/badge";
import { Page, PageHeader } from "../ui/page-header";
import { QueryView } from "../ui/query-view";
import { ColorField, ENVIRONMENT_COLORS } from "./color-field";

function FirstColor(): ReactNode {
  const { field } = useController<{ color: string }>({ name: "color" });
  return <ColorField value={field.value} onChange={field.onChange} />;
}

function Reorder({ id }: { id: string }): ReactNode {
  const environments = useEnvironments();
  const move = useWrite(useActions().moveEnvironmentAction);
  return (
    <MoveButtons
      name={id}
      first={environments[0]?.key === id}
      last={environments.at(-1)?.key === id}
      onMove={(by) => move.fire({ id, by })}
    />
  );
}

export function EnvironmentList(): ReactNode {
  const list = useDashboardQuery("environments.list");
  const create = useActions().createEnvironmentAction;
  const { isAdmin } = useViewer();
  const taken = useEnvironments().map(({ color }) => color);
  const color =
    Object.values(ENVIRONMENT_COLORS).find((one) => !taken.includes(one)) ?? ENVIRONMENT_COLORS.Grey;
  return (
    <Page>
      <PageHeader
        title="Environments"
        description="Each has its own rules, log levels and keys."
        actions={
          isAdmin && (
            <CreateDialog kind="environment" action={create} defaults={{ color }}>
              <FirstColor />
            </CreateDialog>
          )
        }
      />
      <QueryView query={list}>
        {(rows) => (
          <DocumentTable
            kind="environment"
            rows={rows.toSorted((a, b) => a.position - b.position)}
            heading="Changes"
            mark={(row) => <Dot color={shownColor(row)} className="mr-2" />}
            cell={(row) => (
              <span className="flex items-center gap-2">
                {row.protected ? "Need approval" : "Apply at once"}
                {row.protected && <Lock aria-hidden className="size-3 text-muted" />}
              </span>
            )}
            controls={isAdmin ? ({ key }) => <Reorder id={key} /> : undefined}
          />
        )}
      </QueryView>
    </Page>
  );
}
