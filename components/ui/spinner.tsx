import { LoaderCircle } from "lucide-react";
import type { ReactNode } from "react";

/** Decoration, for use beside text that says what is going on. */
export function Spinner(): ReactNode {
  return <LoaderCircle aria-hidden className="size-4 shrink-0 animate-spin" />;
}
