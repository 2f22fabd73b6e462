"use client";

import type { ReactNode } from "react";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { CodeBlock } from "@/components/ui/code-block";
import { installCommand } from "./commands";
import { useServerUrl } from "./use-server-url";

export function InstallSdk({ url }: { url: string }): ReactNode {
  return <CodeBlock title="Install the SDK" code={installCommand(useServerUrl(url))} />;
}

/** `InstallSdk` for a page that does not know the server's address. */
export function InstallSdkFromHere(): ReactNode {
  const { data: setup } = useDashboardQuery("home.setup");
  return setup && <InstallSdk url={setup.url} />;
}
