"use client";

import type { ReactNode } from "react";
import { useViewer } from "@/components/data/use-viewer";
import { Section } from "@/components/ui/card";
import { ButtonLink } from "@/components/ui/link";

/** Leads from an environment's page to its keys. */
export function EnvironmentKeys(): ReactNode {
  const { isAdmin } = useViewer();
  if (!isAdmin) return <Section title="Keys" description="Ask an admin for a key to this environment." />;
  return (
    <Section
      title="Keys"
      description="Its SDK keys, client keys and signing secret are on the Keys page."
      actions={<ButtonLink href="/keys">Manage keys</ButtonLink>}
    />
  );
}
