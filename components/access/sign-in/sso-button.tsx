"use client";

import { useEffect, useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { FormError } from "@/components/ui/field";
import { enterWithSso } from "./enter";

export interface SsoOffer {
  name: string;
  publicUrl: string;
  /** The visitor has pressed the button already, under another host name. */
  start?: boolean;
}

export function SsoButton({
  name,
  publicUrl,
  start,
  destination,
}: SsoOffer & { destination: string }): ReactNode {
  const [error, setError] = useState<Error>();
  useEffect(() => {
    if (start && location.origin === publicUrl) enterWithSso(publicUrl, destination).catch(setError);
  }, [start, publicUrl, destination]);
  return (
    <>
      <Button size="lg" onClick={() => enterWithSso(publicUrl, destination + location.hash).catch(setError)}>
        Continue with {name}
      </Button>
      <FormError error={error} />
      <p className="flex items-center gap-3 text-xs text-muted before:grow before:border-t after:grow after:border-t">
        or
      </p>
    </>
  );
}
