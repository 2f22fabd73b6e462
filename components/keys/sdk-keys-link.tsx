"use client";

import type { ComponentProps, ReactNode } from "react";
import { documentHref } from "../documents/document-href";
import { Link } from "../shell/link";
import { useEnvironment } from "../shell/use-environment";

/** Leads to where SDK keys are created: the page of the chosen environment. */
export function SdkKeysLink(props: Omit<ComponentProps<typeof Link>, "href">): ReactNode {
  return <Link href={documentHref("environment", useEnvironment().key)} {...props} />;
}
