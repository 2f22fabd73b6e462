"use client";

import { Bookmark } from "lucide-react";
import { useState, type FormEvent, type ReactNode } from "react";
import { toast } from "sonner";
import { Button, IconButton } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Popover } from "@/components/ui/popover";
import type { Context } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import { useSavedContexts } from "./use-saved-contexts";

interface SaveContextProps {
  suggestedName: string;
  context: Context;
}

function SaveForm({
  suggestedName,
  context,
  onSaved,
}: SaveContextProps & { onSaved: () => void }): ReactNode {
  const { saved, save } = useSavedContexts();
  const [typed, setTyped] = useState(suggestedName);
  const [error, setError] = useState<string>();
  const name = typed.trim();

  function submit(event: FormEvent): void {
    event.preventDefault();
    // React events cross portals, and the flag's own form may be around this one.
    event.stopPropagation();
    if (name === "") return setError("Enter a name.");
    try {
      save(name, context);
    } catch {
      return setError("This browser's storage is full or turned off.");
    }
    toast.success(`Saved the context "${name}".`);
    onSaved();
  }

  return (
    <form onSubmit={submit} className="flex flex-col gap-3">
      <Field
        label="Name"
        hint="It is kept in this browser. To share it, copy the evaluator's link."
        error={error}
      >
        <Input
          value={typed}
          maxLength={LIMITS.nameLength}
          onChange={(event) => setTyped(event.target.value)}
        />
      </Field>
      <Button type="submit" variant="primary" className="self-end">
        {saved.some((other) => other.name === name) ? "Replace" : "Save"}
      </Button>
    </form>
  );
}

export function SaveContext(props: SaveContextProps): ReactNode {
  const [open, setOpen] = useState(false);
  const trigger = (
    <IconButton size="sm" label="Save this context">
      <Bookmark />
    </IconButton>
  );
  return (
    <Popover aria-label="Save this context" align="end" trigger={trigger} open={open} onOpenChange={setOpen}>
      <SaveForm {...props} onSaved={() => setOpen(false)} />
    </Popover>
  );
}
