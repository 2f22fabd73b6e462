import type { ReactNode } from "react";
import { Banner } from "./banner";

/** Why a whole form failed. Shows nothing without an error. */
export function FormError({
  error,
  className,
}: {
  error?: string | { message?: string } | null;
  className?: string;
}): ReactNode {
  const message = typeof error === "string" ? error : error?.message;
  if (!message) return null;
  return (
    <Banner tone="danger" role="alert" className={className}>
      {message}
    </Banner>
  );
}
