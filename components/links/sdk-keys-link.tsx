"use client";

import type { ComponentProps, ReactNode } from "react";
import { Link } from "@/components/ui/link";
import { useEnvironment } from "@/components/ui/use-environment";
import { documentHref } from "./hrefs";

/** Leads to where SDK keys are created: the page of the chosen environment. */
export function SdkKeysLink(props: Omit<ComponentProps<typeof Link>, "href">): ReactNode {
  return <Link href={documentHref("environment", useEnvironment().key)} {...props} />;
}
