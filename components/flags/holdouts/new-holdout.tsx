"use client";

import type { ReactNode } from "react";
import { useController } from "react-hook-form";
import { useActions } from "@/components/data/data-provider";
import { CreateDialog } from "@/components/documents/create-dialog";
import type { InPlace } from "@/components/documents/create-form";
import { ShareField } from "./share-field";

function FirstShare(): ReactNode {
  const { field, fieldState } = useController<{ percentage: number }>({ name: "percentage" });
  return <ShareField value={field.value} onChange={field.onChange} error={fieldState.error} />;
}

export function NewHoldout({ inPlace }: { inPlace?: InPlace }): ReactNode {
  const create = useActions().createHoldoutAction;
  return (
    <CreateDialog kind="holdout" action={create} defaults={{ percentage: 5 }} inPlace={inPlace}>
      <FirstShare />
    </CreateDialog>
  );
}
