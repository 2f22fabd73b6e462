"use client";

import { Plus, ScrollText } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useLevelsModel } from "@/components/changes/impact/use-levels-model";
import { InstallSdkFromHere } from "@/components/connect/install-sdk";
import { useViewer } from "@/components/data/use-viewer";
import { SdkKeysLink } from "@/components/links/sdk-keys-link";
import { Button } from "@/components/ui/button";
import { CodeBlock } from "@/components/ui/code-block";
import { EmptyState } from "@/components/ui/empty-state";
import { Page, PageHeader } from "@/components/ui/page-header";
import { QueryView } from "@/components/ui/query-view";
import { useEnvironment } from "@/components/ui/use-environment";
import { BoostButton } from "../workspace/boost-button";
import { LevelsWorkspace } from "../workspace/workspace";
import { LoggerList } from "./logger-list";
import { LoggerSheet } from "./logger-sheet";
import { NewLoggerDialog } from "./new-logger-dialog";

const SNIPPET = `import { createClient } from "@dimmer/sdk";
import { pinoAdapter } from "@dimmer/sdk/pino";
import pino from "pino";

const logger = pino();
// Reads DIMMER_URL and DIMMER_SDK_KEY.
const dimmer = createClient({ service: "checkout" });
dimmer.logging.registerAdapter(pinoAdapter(logger, { name: "app" }));
await dimmer.logging.start();`;

function NoLoggers(): ReactNode {
  const { isAdmin } = useViewer();
  return (
    <EmptyState
      icon={<ScrollText />}
      title="No service has reported a logger yet"
      description="Connect one and its loggers appear here within seconds, at the levels that its code gave them. There are adapters for pino, winston and log4js."
      action={
        isAdmin && (
          <Button asChild>
            <SdkKeysLink>Create an SDK key</SdkKeysLink>
          </Button>
        )
      }
    >
      <div className="flex flex-col gap-3">
        <InstallSdkFromHere />
        <CodeBlock title="In your service" code={SNIPPET} />
      </div>
    </EmptyState>
  );
}

export function LoggersPage(): ReactNode {
  const query = useLevelsModel(useEnvironment().key);
  const { canEdit } = useViewer();
  const [creating, setCreating] = useState(false);
  const actions = canEdit && (
    <>
      <Button onClick={() => setCreating(true)}>
        <Plus />
        New logger
      </Button>
      <BoostButton variant="primary" />
    </>
  );
  return (
    <QueryView query={query}>
      {(model) => (
        <LevelsWorkspace model={model}>
          <Page>
            <PageHeader title="Loggers" description="How loud each logger is, and why." actions={actions} />
            {model.known.size > 0 ? <LoggerList /> : <NoLoggers />}
          </Page>
          <LoggerSheet />
          {creating && <NewLoggerDialog onClose={() => setCreating(false)} />}
        </LevelsWorkspace>
      )}
    </QueryView>
  );
}
