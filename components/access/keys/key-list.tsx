"use client";

import { KeyRound } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { EmptyState } from "@/components/ui/empty-state";
import { QueryView } from "@/components/ui/query-view";
import type { IssuedKey, KeyView } from "@/lib/features/access";
import { KEY_DIALOGS, type KeyTask } from "./key-dialogs";
import { KeyTable } from "./key-table";
import { RotationNotice } from "./rotation-notice";
import { SecretDialog } from "./secret-dialog";

/** Grace periods end and keys expire by the clock, with no write to announce it. */
const POLL_MS = 10_000;

const NO_API_KEYS = {
  title: "No API keys yet",
  description: "Create one for each script or pipeline, with the least role that it needs.",
};
const NO_ENVIRONMENT_KEYS = {
  title: "No keys yet",
  description: "Create an SDK key to connect a service. It comes with the code to copy.",
};

/** The keys of an environment, or without one the API keys. */
export function KeyList({ environment }: { environment: string | null }): ReactNode {
  const query = useDashboardQuery("keys.list", { environment }, { refetchInterval: POLL_MS });
  const [open, setOpen] = useState<{ task: KeyTask; subject: KeyView }>();
  const [issued, setIssued] = useState<IssuedKey>();
  const TaskDialog = open && KEY_DIALOGS[open.task];
  return (
    <>
      {query.data?.map(
        (key) => key.graceEndsAt && <RotationNotice key={key.id} subject={key} until={key.graceEndsAt} />,
      )}
      <QueryView query={query}>
        {(keys) =>
          keys.length > 0 ? (
            <KeyTable keys={keys} onTask={(task, subject) => setOpen({ task, subject })} />
          ) : (
            <EmptyState icon={<KeyRound />} {...(environment ? NO_ENVIRONMENT_KEYS : NO_API_KEYS)} />
          )
        }
      </QueryView>
      {TaskDialog && (
        <TaskDialog subject={open.subject} onClose={() => setOpen(undefined)} onIssued={setIssued} />
      )}
      {issued && <SecretDialog issued={issued} onClose={() => setIssued(undefined)} />}
    </>
  );
}
