"use client";

import type { ReactNode } from "react";
import { documentOf } from "@/components/changes/impact/levels-model";
import { History } from "@/components/history/history";
import { Badge } from "@/components/ui/badge";
import { Card, Section } from "@/components/ui/card";
import { EnvironmentBadge } from "@/components/ui/environment-badge";
import { Sheet } from "@/components/ui/sheet";
import { Tab, TabList, TabPanel, Tabs } from "@/components/ui/tabs";
import { useEnvironments } from "@/components/ui/use-environment";
import { confirmLeave } from "@/components/ui/use-unsaved-warning";
import { setUrlParams, urlWith, useUrlChoice } from "@/components/ui/use-url-state";
import { countOf } from "@/lib/base/text/format";
import { settingIn, type LevelTarget } from "@/lib/features/levels/model";
import { LevelPicker } from "./level-picker";
import { RulesEditor } from "./rules-editor";
import { useWorkspace } from "./workspace";

const CLOSED = { open: null, tab: null };

export function closeSheet(): void {
  setUrlParams(CLOSED);
}

function LevelsByEnvironment({ target }: { target: LevelTarget }): ReactNode {
  const document = documentOf(useWorkspace().model, target);
  const row = "flex h-11 items-center gap-2 px-3";
  return (
    <Section title="Levels" description="An environment’s level comes before the base level.">
      <Card className="divide-y">
        {useEnvironments().map(({ key }) => {
          const rules = document ? settingIn(document, key).rules.length : 0;
          return (
            <div key={key} className={row}>
              <EnvironmentBadge environment={key} className="min-w-0 shrink" />
              {rules > 0 && (
                <span className="text-xs whitespace-nowrap text-muted">{countOf(rules, "rule")}</span>
              )}
              <LevelPicker target={target} environment={key} className="ml-auto" />
            </div>
          );
        })}
        <div className={row}>
          Base level
          <LevelPicker target={target} environment={null} className="ml-auto" />
        </div>
      </Card>
    </Section>
  );
}

interface TargetSheetProps {
  target: LevelTarget;
  title: ReactNode;
  description?: ReactNode;
  actions: ReactNode;
  /** Shown above and below the levels. */
  lead?: ReactNode;
  children: ReactNode;
}

/** The drawer of one logger or group, which the address names in `?open=`. */
export function TargetSheet({ target, actions, lead, children, ...heading }: TargetSheetProps): ReactNode {
  const { model } = useWorkspace();
  const [tab, setTab] = useUrlChoice("tab", ["overview", "rules", "history"]);
  const document = documentOf(model, target);
  if (!document) return null;
  const { rules } = settingIn(document, model.environment);
  return (
    <Sheet
      open
      onOpenChange={() => confirmLeave(urlWith(CLOSED)) && closeSheet()}
      className="sm:max-w-2xl"
      {...heading}
    >
      {actions && <div className="flex flex-wrap gap-2">{actions}</div>}
      <Tabs value={tab} onValueChange={setTab}>
        <TabList aria-label={`About ${target.key}`}>
          <Tab value="overview">Overview</Tab>
          <Tab value="rules">Rules {rules.length > 0 && <Badge>{rules.length}</Badge>}</Tab>
          <Tab value="history">History</Tab>
        </TabList>
        <TabPanel value="overview" className="flex flex-col gap-6">
          {lead}
          <LevelsByEnvironment target={target} />
          {children}
        </TabPanel>
        <TabPanel value="rules" forceMount>
          <RulesEditor key={`${target.key} ${model.environment}`} target={target} document={document} />
        </TabPanel>
        <TabPanel value="history">
          <History kind={target.kind} resourceKey={target.key} />
        </TabPanel>
      </Tabs>
    </Sheet>
  );
}
