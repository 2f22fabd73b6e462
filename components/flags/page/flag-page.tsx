"use client";

import type { ReactNode } from "react";
import { useViewer } from "@/components/data/use-viewer";
import { onDemand } from "@/components/ui/on-demand";
import type { FlagDetail } from "@/lib/features/flags";
import { PendingNotice } from "../../changes/pending-notice";
import { useDashboardQuery } from "../../data/use-dashboard-query";
import { Banner } from "../../ui/banner";
import { Card, Section } from "../../ui/card";
import { Page } from "../../ui/page-header";
import { QueryView } from "../../ui/query-view";
import { NamedTabs, TabPanel, Tabs } from "../../ui/tabs";
import { useUrlChoice } from "../../ui/use-url-state";
import { ArchivedBanner, KillBanner } from "./banners";
import { FlagHeader } from "./flag-header";
import { FlagSaveBar } from "./save-bar";
import { TABS } from "./tabs";
import { TargetingTab } from "./targeting-tab";
import { useFlagDraft } from "./use-flag-draft";

const VariantsEditor = onDemand(async () => (await import("../variants/variants-editor")).VariantsEditor);
const CompareTab = onDemand(async () => (await import("./compare-tab")).CompareTab);
const FlagUsage = onDemand(async () => (await import("@/components/insight/usage/flag-usage")).FlagUsage);
const History = onDemand(async () => (await import("@/components/history/history")).History);
const CodeTab = onDemand(async () => (await import("./code-tab")).CodeTab);
const SettingsTab = onDemand(async () => (await import("./settings-tab")).SettingsTab);

interface FlagViewProps {
  detail: FlagDetail;
  deleted: boolean;
  reload: () => Promise<unknown>;
}

function FlagView({ detail, deleted, reload }: FlagViewProps): ReactNode {
  const { flag: stored, version, kills } = detail;
  const editing = useFlagDraft(stored);
  const [tab, setTab] = useUrlChoice("tab", TABS);
  const disabled = !useViewer().canEdit || stored.archived || deleted;
  return (
    <Page className="gap-4">
      <FlagHeader detail={detail} />
      {deleted && (
        <Banner tone="danger" role="alert" title="This flag has been deleted">
          Its history can bring it back.
        </Banner>
      )}
      {stored.archived && <ArchivedBanner flag={stored} />}
      {kills.map((kill) => (
        <KillBanner key={kill.environment} flag={stored} version={version} kill={kill} />
      ))}
      <PendingNotice kind="flag" resourceKey={stored.key} />
      <Tabs value={tab} onValueChange={setTab}>
        <NamedTabs label="Parts of the flag" names={TABS} />
        <TabPanel value="targeting" forceMount>
          <TargetingTab editing={editing} disabled={disabled} />
        </TabPanel>
        <TabPanel value="variants">
          <Section
            className="max-w-3xl"
            title="Variants"
            description="The values that this flag can serve. All environments share them."
          >
            <Card className="p-4">
              <VariantsEditor
                flag={editing.flag}
                onChange={editing.change}
                detail={detail}
                issues={editing.issues}
                disabled={disabled}
              />
            </Card>
          </Section>
        </TabPanel>
        <TabPanel value="compare">
          <CompareTab editing={editing} disabled={disabled} />
        </TabPanel>
        <TabPanel value="usage">
          <FlagUsage flagKey={stored.key} />
        </TabPanel>
        <TabPanel value="history">
          <History kind="flag" resourceKey={stored.key} />
        </TabPanel>
        <TabPanel value="code">
          <CodeTab flag={stored} url={detail.url} />
        </TabPanel>
        <TabPanel value="settings">
          <SettingsTab editing={editing} disabled={disabled} />
        </TabPanel>
      </Tabs>
      <FlagSaveBar editing={editing} reload={reload} />
    </Page>
  );
}

export function FlagPage({ id }: { id: string }): ReactNode {
  const query = useDashboardQuery("flags.detail", { id });
  // A failed refresh keeps the last flag on the page, and with it the draft.
  if (!query.data) return <QueryView query={query}>{() => null}</QueryView>;
  return (
    <FlagView
      key={id}
      detail={query.data}
      deleted={query.error?.code === "not_found"}
      reload={query.refetch}
    />
  );
}
