"use client";

import { RefreshCw } from "lucide-react";
import { useState, type ReactNode } from "react";
import { toast } from "sonner";
import { useWrite } from "@/components/changes/use-write";
import { useActions } from "@/components/data/data-provider";
import type { QueryData } from "@/components/data/query-key";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { Banner } from "@/components/ui/banner";
import { Button } from "@/components/ui/button";
import { CardList, Section } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";
import { Dialog, DialogCancel } from "@/components/ui/dialog";
import { EnvironmentBadge } from "@/components/ui/environment-badge";
import { QueryView } from "@/components/ui/query-view";
import { AbsoluteTime, Countdown, RelativeTime } from "@/components/ui/time";
import { useEnvironments } from "@/components/ui/use-environment";
import { SIGNING_SECRET_PREFIX } from "@/lib/engine/signing";
import type { IssuedSigningSecret } from "@/lib/features/access";
import type { Environment } from "@/lib/kernel/model/environment";
import { DeleteSecret, EndGrace, RotateSecret } from "./signing-actions";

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

/** The end of a grace period is no write, so nothing announces it. */
const POLL_MS = 30_000;

function CreateSecret({ environment, onIssued }: { environment: string; onIssued: OnIssued }): ReactNode {
  const create = useWrite(useActions().createSigningSecretAction);
  const onClick = (): void =>
    void create.run({ environment }).then(
      ({ value }) => onIssued(value),
      (error: Error) => toast.error(error.message),
    );
  return (
    <Button size="sm" loading={create.pending} onClick={onClick}>
      Create signing secret
    </Button>
  );
}

interface SecretRowProps {
  environment: Environment;
  secret: Secret | undefined;
  onIssued: OnIssued;
}

function SecretRow({ environment: { key: id, name }, secret, onIssued }: SecretRowProps): ReactNode {
  return (
    <li aria-label={name || id} className="flex flex-wrap items-center gap-x-3 gap-y-2 px-3 py-2.5">
      <div className="flex w-full sm:w-36">
        <EnvironmentBadge environment={id} />
      </div>
      {secret ? (
        <>
          <div className="grow">
            <p className="font-mono text-xs">
              {SIGNING_SECRET_PREFIX}…{secret.lastFour}
            </p>
            <p className="text-xs text-muted">
              {secret.rotatedAt ? "Rotated" : "Created"}{" "}
              <RelativeTime value={secret.rotatedAt ?? secret.createdAt} />
            </p>
          </div>
          <RotateSecret id={id} version={secret.version} onIssued={onIssued} />
          <DeleteSecret id={id} version={secret.version} />
        </>
      ) : (
        <>
          <p className="grow text-muted">None yet</p>
          <CreateSecret environment={id} onIssued={onIssued} />
        </>
      )}
      {secret?.graceEndsAt && (
        <Banner
          className="w-full"
          icon={<RefreshCw />}
          action={<EndGrace id={id} version={secret.version} />}
        >
          The old secret works for another <Countdown until={secret.graceEndsAt} ended="moment" />.
        </Banner>
      )}
    </li>
  );
}

export function SigningSecrets(): ReactNode {
  const environments = useEnvironments();
  const query = useDashboardQuery("signing.list", {}, { refetchInterval: POLL_MS });
  const [issued, setIssued] = useState<IssuedSigningSecret>();
  return (
    <Section
      title="Signing secrets"
      description="Rules see a browser's attributes, such as its user's plan, only if your backend has signed them with the environment's secret."
    >
      <QueryView query={query}>
        {(secrets) => (
          <CardList>
            {environments.map((environment) => (
              <SecretRow
                key={environment.key}
                environment={environment}
                secret={secrets.find((secret) => secret.environment === environment.key)}
                onIssued={setIssued}
              />
            ))}
          </CardList>
        )}
      </QueryView>
      {issued && <IssuedDialog issued={issued} onClose={() => setIssued(undefined)} />}
    </Section>
  );
}
