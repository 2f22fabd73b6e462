"use client";

import type { ReactNode } from "react";
import { Banner } from "@/components/ui/banner";
import { CodeBlock } from "@/components/ui/code-block";
import { Dialog, DialogCancel } from "@/components/ui/dialog";
import { AbsoluteTime } from "@/components/ui/relative-time";
import type { SentLink } from "@/lib/features/access";

export function LinkDialog({ sent, onClose }: { sent: SentLink; onClose: () => void }): ReactNode {
  const { email, status, link, linkExpiresAt, mail, mailError } = sent;
  return (
    <Dialog
      open
      onOpenChange={onClose}
      title={status === "invited" ? `${email} is invited` : `Password link for ${email}`}
      footer={<DialogCancel>Done</DialogCancel>}
    >
      {mail === "sent" && <Banner tone="success">The link is on its way by email.</Banner>}
      {mail === "not_configured" && (
        <Banner>Send them this link. Dimmer mails links itself once SMTP_URL is set.</Banner>
      )}
      {mail === "failed" && (
        <Banner tone="warning" title="The email could not be sent, so pass the link on yourself">
          {mailError}
        </Banner>
      )}
      <CodeBlock title="Link" code={link} wrap />
      <p className="text-muted">
        It works once, until <AbsoluteTime value={linkExpiresAt} />, and is not shown again.
      </p>
    </Dialog>
  );
}
