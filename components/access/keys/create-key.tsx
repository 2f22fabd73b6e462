"use client";

import { Plus } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useWrite } from "@/components/changes/use-write";
import { useActions } from "@/components/data/data-provider";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import type { IssuedKey } from "@/lib/features/access";
import { KeyForm, type KeyValues } from "./key-form";
import { SecretDialog } from "./secret-dialog";

/** The button that creates a key for an environment, or without one an API key. */
export function CreateKey({ environment }: { environment: string | null }): ReactNode {
  const create = useWrite(useActions().createKeyAction);
  const [open, setOpen] = useState(false);
  const [issued, setIssued] = useState<IssuedKey>();
  const initial: KeyValues = environment
    ? { name: "", type: "SDK", environment }
    : { name: "", type: "API", role: "viewer" };

  async function submit(values: KeyValues): Promise<void> {
    setIssued((await create.run(values)).value);
    setOpen(false);
  }

  const trigger = (
    <Button variant={environment ? "secondary" : "primary"}>
      <Plus />
      {environment ? "New key" : "New API key"}
    </Button>
  );
  return (
    <>
      <Dialog
        open={open}
        onOpenChange={setOpen}
        trigger={trigger}
        size="sm"
        title={environment ? `New key for ${environment}` : "New API key"}
      >
        <KeyForm initial={initial} onSubmit={submit} />
      </Dialog>
      {issued && <SecretDialog issued={issued} onClose={() => setIssued(undefined)} />}
    </>
  );
}
