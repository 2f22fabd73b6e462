"use client";

import { Plus } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Button } from "../ui/button";
import { Dialog, type DialogProps } from "../ui/dialog";
import { onDemand } from "../ui/on-demand";
import { useUrlState } from "../ui/use-url-state";
import type { CreateForm as Form, CreateFormProps } from "./create-form";

// The cast gives the form its type parameter back.
const CreateForm = onDemand(async () => (await import("./create-form")).CreateForm) as typeof Form;

/** A button and the dialog that it opens. `?new=1` opens it too, which is how the palette gets here. */
export function CreateDialog<Extra>(props: CreateFormProps<Extra> & Pick<DialogProps, "size">): ReactNode {
  const inAddress = useUrlState("new");
  const inState = useState("");
  const [wanted, setWanted] = props.inPlace ? inState : inAddress;
  const trigger = props.inPlace?.trigger ?? (
    <Button variant="primary">
      <Plus />
      New {props.kind}
    </Button>
  );
  return (
    <Dialog
      size={props.size ?? "sm"}
      title={`New ${props.kind}`}
      trigger={trigger}
      open={wanted !== ""}
      onOpenChange={(open) => setWanted(open ? "1" : "")}
    >
      <CreateForm {...props} onClose={() => setWanted("")} />
    </Dialog>
  );
}
