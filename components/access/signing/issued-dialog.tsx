"use client";

import type { ReactNode } from "react";
import { Banner } from "@/components/ui/banner";
import { CodeBlock } from "@/components/ui/code-block";
import { Dialog, DialogCancel } from "@/components/ui/dialog";
import { AbsoluteTime } from "@/components/ui/relative-time";
import type { IssuedSigningSecret } from "@/lib/features/access";

const SNIPPET = `import { signContext } from "@dimmer/sdk";

// Reads DIMMER_SIGNING_SECRET. Give the result to the page.
const signedContext = signContext({ user: { key: "u1", plan: "pro" } });`;

interface IssuedDialogProps {
  issued: IssuedSigningSecret;
  onClose: () => void;
}

export function IssuedDialog({ issued, onClose }: IssuedDialogProps): ReactNode {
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
