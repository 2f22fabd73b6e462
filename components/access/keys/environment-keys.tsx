"use client";

import type { ReactNode } from "react";
import { useViewer } from "@/components/data/use-viewer";
import { Section } from "@/components/ui/card";
import { CreateKey } from "./create-key";
import { KeyList } from "./key-list";

/** An environment's SDK and client keys. It has forms of its own, so it must not stand inside one. */
export function EnvironmentKeys({ environment }: { environment: string }): ReactNode {
  const { isAdmin } = useViewer();
  if (!isAdmin) return <Section title="Keys" description="Ask an admin for a key to this environment." />;
  return (
    <Section
      title="Keys"
      description="Services connect with an SDK key, and browsers with a client key. Neither reaches another environment."
      actions={<CreateKey environment={environment} />}
    >
      <KeyList environment={environment} />
    </Section>
  );
}
