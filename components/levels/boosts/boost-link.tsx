"use client";

import type { ReactNode } from "react";
import { boostHref } from "@/components/links/plain-hrefs";
import { DialogLink, type DialogLinkProps } from "@/components/ui/dialog-link";
import { useEnvironment } from "@/components/ui/use-environment";
import type { BoostPresets } from "./boost-form";
import { loadBoostForm, useBoostForm } from "./use-boost-form";

export type BoostLinkProps = Omit<DialogLinkProps, "href" | "ready" | "target">;

/** Opens a `BoostDialog`, or leads to the plain form with the same presets. */
export function BoostLink({ presets, ...props }: BoostLinkProps & { presets?: BoostPresets }): ReactNode {
  const ready = !useBoostForm().missing;
  return (
    <DialogLink
      href={boostHref(useEnvironment().key, presets)}
      ready={ready}
      onPointerEnter={loadBoostForm}
      onFocus={loadBoostForm}
      {...props}
    />
  );
}
