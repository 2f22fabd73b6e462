"use client";

import { Check } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { useViewer } from "@/components/data/use-viewer";
import { connectSnippet } from "@/components/insight/services/connect-snippet";
import { NEW_FLAG_HREF } from "@/components/links/hrefs";
import { SdkKeysLink } from "@/components/links/sdk-keys-link";
import { Button } from "@/components/ui/button";
import { Card, Section } from "@/components/ui/card";
import { cn } from "@/components/ui/cn";
import { CodeBlock } from "@/components/ui/code-block";
import { ButtonLink } from "@/components/ui/link";
import { useStoredText } from "@/components/ui/use-stored-text";

interface Step {
  title: string;
  done: boolean;
  description: string;
  /** Shown until it is done. */
  help: ReactNode;
}

function StepRow({ step, number, next }: { step: Step; number: number; next: boolean }): ReactNode {
  return (
    <li className="flex gap-3 p-4">
      <span
        className={cn(
          "grid size-6 shrink-0 place-items-center rounded-full text-xs font-semibold",
          step.done
            ? "bg-success-soft text-success"
            : next
              ? "bg-accent text-on-accent"
              : "bg-subtle text-muted",
        )}
      >
        {step.done ? <Check role="img" aria-label="Done" className="size-3.5 stroke-3" /> : number}
      </span>
      <div className="flex min-w-0 grow flex-wrap items-center justify-between gap-x-4 gap-y-3">
        <div>
          <p className="font-medium">{step.title}</p>
          <p className="text-muted">{step.description}</p>
        </div>
        {!step.done && step.help}
      </div>
    </li>
  );
}

function Steps({ steps }: { steps: Step[] }): ReactNode {
  const next = steps.find(({ done }) => !done);
  // Whoever watches the last step tick gets to see it. After that the list is gone.
  const [shown, setShown] = useState(next !== undefined);
  const [dismissed, storeDismissed] = useStoredText("dimmer.checklist-dismissed");
  if (!shown || dismissed !== "") return null;

  function dismiss(): void {
    setShown(false);
    try {
      storeDismissed("yes");
    } catch {
      // Without storage it is gone until the next visit.
    }
  }

  return (
    <Section
      title="Get started"
      actions={
        <Button variant="ghost" size="sm" onClick={dismiss}>
          Dismiss
        </Button>
      }
      description={
        next ? "Each step ticks itself off." : "All done: your service now follows each change at once."
      }
    >
      <Card>
        <ol className="divide-y">
          {steps.map((step, index) => (
            <StepRow key={step.title} step={step} number={index + 1} next={step === next} />
          ))}
        </ol>
      </Card>
    </Section>
  );
}

export function Checklist(): ReactNode {
  const { canEdit, isAdmin } = useViewer();
  const setup = useDashboardQuery("home.setup").data;
  const sdk = useDashboardQuery("services.connected").data;
  if (!setup || !sdk) return null;
  const steps: Step[] = [
    {
      title: "Create a flag or set a log level",
      done: setup.hasSettings,
      description: "A new flag is off in every environment until you turn it on.",
      help: canEdit && <ButtonLink href={NEW_FLAG_HREF}>Create a flag</ButtonLink>,
    },
    {
      title: "Create an SDK key",
      done: setup.hasSdkKey,
      description: `It lets a service read one environment.${isAdmin ? "" : " An admin can create one."}`,
      help: isAdmin && (
        <Button asChild>
          <SdkKeysLink>Create a key</SdkKeysLink>
        </Button>
      ),
    },
    {
      title: "Connect a service",
      done: sdk.connected,
      description: sdk.connected
        ? `${sdk.service} has connected.`
        : "Add @dimmer/sdk to a Node service, and start it with the key.",
      help: <CodeBlock code={connectSnippet(setup.url)} className="w-full" />,
    },
  ];
  return <Steps steps={steps} />;
}
