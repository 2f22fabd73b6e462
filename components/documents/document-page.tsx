"use client";

import type { UseQueryResult } from "@tanstack/react-query";
import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { useWrite } from "@/components/changes/use-write";
import type { Action } from "@/components/data/action";
import { History } from "@/components/history/history";
import { useNavigate } from "@/components/ui/link";
import type { DimmerError } from "@/lib/base/errors";
import { capitalise, countOf } from "@/lib/base/text/format";
import type { Detail } from "@/lib/kernel/documents/overview";
import type { Documents, NamedKind } from "@/lib/kernel/model/configuration";
import { PendingNotice } from "../changes/pending-notice";
import { clearDraftOf } from "../drafts/use-draft";
import { Banner } from "../ui/banner";
import { Button } from "../ui/button";
import { Section } from "../ui/card";
import { Code } from "../ui/code-block";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Page, PageHeader } from "../ui/page-header";
import { QueryView } from "../ui/query-view";
import { Tab, TabList, TabPanel, Tabs } from "../ui/tabs";
import { useUrlChoice } from "../ui/use-url-state";
import { DocumentForm, type DocumentFormProps } from "./document-form";
import { UsedBy } from "./used-by";

interface DocumentPageProps<K extends NamedKind> extends Pick<DocumentFormProps<K>, "kind" | "fields"> {
  query: UseQueryResult<Detail<K>, DimmerError>;
  actions: {
    replace: Action<Documents[K] & { id: string; version: number }, unknown>;
    remove: Action<{ id: string; version: number; withSettings?: boolean }, unknown>;
  };
  canEdit: boolean;
  /** Further sections, under the form. */
  children?: ReactNode;
}

function DeleteButton<K extends NamedKind>({
  kind,
  detail,
  actions,
}: Pick<DocumentPageProps<K>, "kind" | "actions"> & { detail: Detail<K> }): ReactNode {
  const { document, userCount } = detail;
  const navigate = useNavigate();
  const remove = useWrite(actions.remove, { success: `Deleted ${document.key}` });
  // An environment takes its settings with it. Anything else must first be taken out of the rules that name it.
  const withSettings = kind === "environment" && userCount > 0;
  const blocked = userCount > 0 && !withSettings;

  async function confirm(): Promise<void> {
    const { receipt } = await remove.run({ id: document.key, version: document.version, withSettings });
    if (!receipt.applied) return;
    clearDraftOf(`${kind}/${document.key}`);
    navigate(`/${kind}s`, { force: true });
  }
  const trigger = (
    <Button variant="danger-outline">
      <Trash2 />
      Delete
    </Button>
  );
  return (
    <ConfirmDialog
      trigger={trigger}
      title={blocked ? `${document.name} is in use` : `Delete ${document.name}?`}
      description={
        blocked ? `Take it out of the following before you delete it.` : "The audit log can bring it back."
      }
      tone="danger"
      confirmLabel={`Delete ${kind}`}
      confirmDisabled={blocked}
      onConfirm={confirm}
    >
      {withSettings && (
        <Banner tone="warning">
          This also removes what{" "}
          {countOf(userCount, "flag, logger, group or boost", "flags, loggers, groups and boosts")} set in it.
        </Banner>
      )}
      {userCount > 0 && <UsedBy kind={kind} {...detail} />}
    </ConfirmDialog>
  );
}

/** The page of a segment, a holdout or an environment: its form, what uses it, and its history. */
export function DocumentPage<K extends NamedKind>({
  kind,
  query,
  actions,
  canEdit,
  fields,
  children,
}: DocumentPageProps<K>): ReactNode {
  const [tab, setTab] = useUrlChoice("tab", ["settings", "history"]);
  const replace = useWrite(actions.replace, { success: (_, { id }) => `Saved ${id}` });
  const deleted = query.error?.code === "not_found";
  return (
    <QueryView query={query}>
      {(detail) => (
        <Page>
          <PageHeader
            back={{ href: `/${kind}s`, label: `${capitalise(kind)}s` }}
            title={detail.document.name}
            meta={
              detail.document.key !== detail.document.name && (
                <Code className="text-muted">{detail.document.key}</Code>
              )
            }
            actions={canEdit && !deleted && <DeleteButton kind={kind} detail={detail} actions={actions} />}
          />
          {deleted && (
            <Banner tone="warning">This {kind} has been deleted. Its history can bring it back.</Banner>
          )}
          <PendingNotice kind={kind} resourceKey={detail.document.key} />
          <Tabs value={tab} onValueChange={setTab}>
            <TabList>
              <Tab value="settings">Settings</Tab>
              <Tab value="history">History</Tab>
            </TabList>
            <TabPanel value="settings" forceMount className="grid items-start gap-6 xl:grid-cols-[1fr_18rem]">
              <div className="flex min-w-0 flex-col gap-6">
                <DocumentForm
                  key={detail.document.key}
                  kind={kind}
                  stored={detail.document}
                  disabled={!canEdit}
                  fields={fields}
                  save={(input, comment) => replace.run(input, { comment })}
                  reload={query.refetch}
                />
                {children}
              </div>
              <Section title="Used by">
                <UsedBy kind={kind} {...detail} />
              </Section>
            </TabPanel>
            <TabPanel value="history">
              <History kind={kind} resourceKey={detail.document.key} />
            </TabPanel>
          </Tabs>
        </Page>
      )}
    </QueryView>
  );
}
