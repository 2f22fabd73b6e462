"use client";

import { useState } from "react";
import { sameJson } from "@/lib/base/json";

export interface Draft<D> {
  /** The stored document with the edited fields laid over it, so that others' changes to other fields are kept. */
  value: D;
  dirty: boolean;
  /** The stored document as it was when editing began. */
  base: D;
  set<F extends keyof D>(field: F, value: D[F]): void;
  discard(): void;
}

/** Unsaved edits to a document that stays live. Only the field that changes is compared: another may hold 100,000 ids. */
export function useDraft<D extends object>(stored: D): Draft<D> {
  const [edited, setEdited] = useState<{ base: D; fields: Partial<D> }>();
  return {
    value: { ...stored, ...edited?.fields },
    dirty: edited !== undefined,
    base: edited?.base ?? stored,
    set(field, value) {
      const unchanged = sameJson(value, stored[field]);
      setEdited((earlier) => {
        const { [field]: _earlier, ...others } = earlier?.fields ?? ({} as Partial<D>);
        const fields = (unchanged ? others : { ...others, [field]: value }) as Partial<D>;
        return Object.keys(fields).length > 0 ? { base: earlier?.base ?? stored, fields } : undefined;
      });
    },
    discard: () => setEdited(undefined),
  };
}
