"use client";

import { Plus, Webhook } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useWrite } from "@/components/changes/use-write";
import { CardList } from "@/components/ui/card";
import type { WebhookSettings } from "@/lib/features/webhooks/model";
import { useActions } from "../data/data-provider";
import { useDashboardQuery } from "../data/use-dashboard-query";
import { Banner } from "../ui/banner";
import { Button } from "../ui/button";
import { CodeBlock } from "../ui/code-block";
import { Dialog, DialogCancel } from "../ui/dialog";
import { EmptyState } from "../ui/empty-state";
import { Page, PageHeader } from "../ui/page-header";
import { QueryView } from "../ui/query-view";
import { WebhookForm } from "./webhook-form";
import { WebhookRow } from "./webhook-row";

const VERIFY_SNIPPET = `import { Webhook } from "standardwebhooks";

const message = new Webhook(process.env.WEBHOOK_SECRET).verify(rawBody, request.headers);`;

export function WebhooksPage(): ReactNode {
  const query = useDashboardQuery("webhooks.list");
  const create = useWrite(useActions().createWebhookAction, { success: ({ name }) => `Created “${name}”` });
  const [creating, setCreating] = useState(false);
  const [secret, setSecret] = useState<string>();

  async function submit(settings: WebhookSettings): Promise<void> {
    const { value } = await create.run(settings);
    setCreating(false);
    // Slack checks no signature.
    if (value.format === "json") setSecret(value.secret);
  }

  return (
    <Page>
      <PageHeader
        title="Webhooks"
        description="Tell Slack or your own systems about every change, as it is made."
        actions={
          <Button variant="primary" onClick={() => setCreating(true)}>
            <Plus />
            New webhook
          </Button>
        }
      />
      <QueryView query={query}>
        {(webhooks) =>
          webhooks.length === 0 ? (
            <EmptyState
              icon={<Webhook />}
              title="No webhooks yet"
              description="Post production changes to a channel, or mark them on your graphs. Deliveries are signed and retried."
            />
          ) : (
            <CardList aria-label="Webhooks">
              {webhooks.map((webhook) => (
                <WebhookRow key={webhook.id} webhook={webhook} onSecret={setSecret} />
              ))}
            </CardList>
          )
        }
      </QueryView>
      <Dialog open={creating} onOpenChange={setCreating} title="New webhook">
        <WebhookForm onSubmit={submit} />
      </Dialog>
      {secret && (
        <Dialog
          open
          onOpenChange={() => setSecret(undefined)}
          title="The signing secret"
          footer={<DialogCancel>Done</DialogCancel>}
        >
          <Banner tone="warning">Copy the secret now. It is not shown again.</Banner>
          <CodeBlock title="Secret" code={secret} wrap />
          <CodeBlock title="Checking a delivery" code={VERIFY_SNIPPET} />
        </Dialog>
      )}
    </Page>
  );
}
