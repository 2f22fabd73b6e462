"use client";

import type { ReactNode } from "react";
import { InstallSdk } from "@/components/connect/install-sdk";
import { useServerUrl } from "@/components/connect/use-server-url";
import { useViewer } from "@/components/data/use-viewer";
import { SdkKeysLink } from "@/components/links/sdk-keys-link";
import type { Flag } from "@/lib/features/flags/model";
import { Section } from "../../ui/card";
import { CodeBlock } from "../../ui/code-block";
import { httpSnippet, sdkSnippet } from "./snippets";

export function CodeTab({ flag, url: configured }: { flag: Flag; url: string }): ReactNode {
  const url = useServerUrl(configured);
  const { isAdmin } = useViewer();
  const sdkKey = isAdmin ? (
    <SdkKeysLink className="link">SDK key</SdkKeysLink>
  ) : (
    "SDK key, which an admin can give you,"
  );
  return (
    <Section
      className="max-w-3xl"
      title="Use this flag"
      description={<>The {sdkKey} decides the environment.</>}
    >
      <InstallSdk url={url} />
      <CodeBlock title="Node.js" code={sdkSnippet(flag, url)} />
      <CodeBlock title="Any language, over HTTP" code={httpSnippet(flag, url)} />
    </Section>
  );
}
