"use client";

import { useState, type ReactNode } from "react";
import { Card, Section } from "@/components/ui/card";
import { capitalise } from "@/lib/base/text/format";
import type { IssuedKey, KeyView } from "@/lib/features/access";
import { CreateKey } from "./create-key";
import { KEY_DIALOGS, type KeyTask } from "./key-dialogs";
import { KeyTable } from "./key-table";
import { KEY_NOUNS, KEY_PURPOSES } from "./kinds";
import { RotationNotice } from "./rotation-notice";
import { SecretDialog } from "./secret-dialog";

const WHEN_EMPTY = {
  SDK: "Create an SDK key to connect a service. It comes with the commands to paste.",
  CLIENT: "Create one to read flags in a web page.",
  API: "Create one for each script or pipeline, with the least role that it needs.",
};

/** The keys of one type. */
export function KeyList({ type, keys }: { type: KeyView["type"]; keys: KeyView[] }): ReactNode {
  const [open, setOpen] = useState<{ task: KeyTask; subject: KeyView }>();
  const [issued, setIssued] = useState<IssuedKey>();
  const TaskDialog = open && KEY_DIALOGS[open.task];
  const title = `${capitalise(KEY_NOUNS[type])}s`;
  return (
    <Section
      title={title}
      description={KEY_PURPOSES[type]}
      actions={<CreateKey type={type} onIssued={setIssued} />}
    >
      {keys.map(
        (key) => key.graceEndsAt && <RotationNotice key={key.id} subject={key} until={key.graceEndsAt} />,
      )}
      {keys.length > 0 ? (
        <KeyTable label={title} keys={keys} onTask={(task, subject) => setOpen({ task, subject })} />
      ) : (
        <Card className="p-4 text-muted">None yet. {WHEN_EMPTY[type]}</Card>
      )}
      {TaskDialog && (
        <TaskDialog subject={open.subject} onClose={() => setOpen(undefined)} onIssued={setIssued} />
      )}
      {issued && <SecretDialog issued={issued} onClose={() => setIssued(undefined)} />}
    </Section>
  );
}
