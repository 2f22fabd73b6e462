import { LoaderCircle } from "lucide-react";
import type { ReactNode } from "react";
import { cn } from "./cn";

/** Without a `label` it is decoration, for use beside text that says what is going on. */
export function Spinner({ label, className }: { label?: string; className?: string }): ReactNode {
  const described = label ? { role: "img", "aria-label": label } : { "aria-hidden": true };
  return <LoaderCircle {...described} className={cn("size-4 shrink-0 animate-spin", className)} />;
}
