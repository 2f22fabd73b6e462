import type { ComponentProps, ReactNode } from "react";
import { Link } from "@/components/ui/link";

/** Leads to the form for a new SDK key, in the chosen environment. */
export function SdkKeysLink(props: Omit<ComponentProps<typeof Link>, "href">): ReactNode {
  return <Link href="/keys?new=SDK" {...props} />;
}
