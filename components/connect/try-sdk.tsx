"use client";

import type { ReactNode } from "react";
import { CodeBlock } from "@/components/ui/code-block";
import { runCommand } from "./commands";
import { InstallSdk } from "./install-sdk";
import { useServerUrl } from "./use-server-url";

interface TrySdkProps {
  url: string;
  flag: string | null;
  /** Known only just after the key was made. */
  secret?: string;
}

/** Two pastes that lead from an empty folder to a service that has read a flag. */
export function TrySdk({ url, flag, secret }: TrySdkProps): ReactNode {
  return (
    <div className="flex w-full min-w-0 flex-col gap-3">
      <InstallSdk url={url} />
      <CodeBlock
        title={secret ? "Run it" : "Run it, with DIMMER_SDK_KEY set"}
        code={runCommand(useServerUrl(url), flag, secret)}
      />
    </div>
  );
}
