"use client";

import { RefreshCw } from "lucide-react";
import { useState, type ReactNode } from "react";
import { toast } from "sonner";
import { useWrite } from "@/components/changes/use-write";
import { useActions } from "@/components/data/data-provider";
import type { QueryData } from "@/components/data/query-key";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { useViewer } from "@/components/data/use-viewer";
import { Banner } from "@/components/ui/banner";
import { Button } from "@/components/ui/button";
import { Card, Section } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";
import { Dialog, DialogCancel } from "@/components/ui/dialog";
import { QueryView } from "@/components/ui/query-view";
import { AbsoluteTime, Countdown, RelativeTime } from "@/components/ui/time";
import { SIGNING_SECRET_PREFIX } from "@/lib/engine/signing";
import type { IssuedSigningSecret } from "@/lib/features/access";
import { DeleteSecret, EndGrace, RotateSecret } from "./secret-actions";

const SNIPPET = `import { signContext } from "@dimmer/sdk";

// Reads DIMMER_SIGNING_SECRET. Give the result to the page.
const signedContext = signContext({ user: { key: "u1", plan: "pro" } });`;

interface IssuedDialogProps {
  issued: IssuedSigningSecret;
  onClose: () => void;
}

function IssuedDialog({ issued, onClose }: IssuedDialogProps): ReactNode {
  const { secret, rotatedAt, graceEndsAt } = issued;
  return (
    <Dialog
      open
      onOpenChange={onClose}
      title={rotatedAt ? "The new signing secret" : "The signing secret is ready"}
      footer={<DialogCancel>Done</DialogCancel>}
    >
      <Banner tone="warning">
        Copy the secret now: it is not shown again. It belongs on your backend, and never in a page.
      </Banner>
      <CodeBlock title="Secret" code={secret} wrap />
      {!rotatedAt && <CodeBlock title="Backend code" code={SNIPPET} />}
      {rotatedAt && !graceEndsAt && <p>The old secret has stopped working.</p>}
      {graceEndsAt && (
        <p>
          Contexts signed with the old secret work until <AbsoluteTime value={graceEndsAt} />. Give your
          backend this one before then.
        </p>
      )}
    </Dialog>
  );
}

type Secret = QueryData<"signing.list">[number];
type OnIssued = (issued: IssuedSigningSecret) => void;

const ROW = "flex flex-wrap items-center justify-between gap-3 p-4";
/** The end of a grace period is no write, so nothing announces it. */
const POLL_MS = 30_000;

function NoSecret({ environment, onIssued }: { environment: string; onIssued: OnIssued }): ReactNode {
  const create = useWrite(useActions().createSigningSecretAction);
  const onClick = (): void =>
    void create.run({ environment }).then(
      ({ value }) => onIssued(value),
      (error: Error) => toast.error(error.message),
    );
  return (
    <Card className={ROW}>
      <p className="text-muted">None yet: browsers take part in rollouts, but have no attributes.</p>
      <Button size="sm" loading={create.pending} onClick={onClick}>
        Create signing secret
      </Button>
    </Card>
  );
}

function CurrentSecret({ secret, onIssued }: { secret: Secret; onIssued: OnIssued }): ReactNode {
  const { environment: id, version, lastFour, createdAt, rotatedAt, graceEndsAt } = secret;
  return (
    <>
      {graceEndsAt && (
        <Banner icon={<RefreshCw />} action={<EndGrace id={id} version={version} />}>
          The old secret works for another <Countdown until={graceEndsAt} ended="moment" />.
        </Banner>
      )}
      <Card className={ROW}>
        <div>
          <p className="font-mono">
            {SIGNING_SECRET_PREFIX}…{lastFour}
          </p>
          <p className="text-xs text-muted">
            {rotatedAt ? "Rotated" : "Created"} <RelativeTime value={rotatedAt ?? createdAt} />
          </p>
        </div>
        <div className="flex gap-2">
          <RotateSecret id={id} version={version} onIssued={onIssued} />
          <DeleteSecret id={id} version={version} />
        </div>
      </Card>
    </>
  );
}

/** For admins only. It has forms of its own, so it must not stand inside one. */
export function SigningSecret({ environment }: { environment: string }): ReactNode {
  const { isAdmin } = useViewer();
  const query = useDashboardQuery("signing.list", {}, { enabled: isAdmin, refetchInterval: POLL_MS });
  const [issued, setIssued] = useState<IssuedSigningSecret>();
  if (!isAdmin) return null;
  return (
    <Section
      title="Signing secret"
      description="Rules see a browser's attributes, such as its user's plan, only if your backend has signed them with this secret."
    >
      <QueryView query={query}>
        {(secrets) => {
          const secret = secrets.find((candidate) => candidate.environment === environment);
          return secret ? (
            <CurrentSecret secret={secret} onIssued={setIssued} />
          ) : (
            <NoSecret environment={environment} onIssued={setIssued} />
          );
        }}
      </QueryView>
      {issued && <IssuedDialog issued={issued} onClose={() => setIssued(undefined)} />}
    </Section>
  );
}
