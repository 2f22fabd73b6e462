import type { IssuedKey } from "@/lib/features/access";

export interface Snippet {
  title: string;
  code: string;
}

/** How to start using a new key. A secret goes into the environment, and never into code. */
export function snippetsFor({ type, secret }: Pick<IssuedKey, "type" | "secret">, url: string): Snippet[] {
  if (type === "API")
    return [
      {
        title: "Shell",
        code: `export DIMMER_URL=${url}\nexport DIMMER_API_KEY=${secret}\n\ndimmer flags list`,
      },
    ];
  if (type === "CLIENT") {
    const code = `import { OFREPWebProvider } from "@openfeature/ofrep-web-provider";
import { OpenFeature } from "@openfeature/web-sdk";

const provider = new OFREPWebProvider({
  baseUrl: "${url}",
  headers: [["Authorization", "Bearer ${secret}"]],
});
await OpenFeature.setProviderAndWait(provider, { targetingKey: "visitor-1" });

console.log(OpenFeature.getClient().getBooleanValue("new-checkout", false));`;
    return [{ title: "Browser code", code }];
  }
  const code = `import { createClient } from "@dimmer/sdk";

const dimmer = createClient({ service: "my-service" });
await dimmer.initialize();
await dimmer.logging.start();

console.log(dimmer.flags.isEnabled("new-checkout", { user: { key: "u1" } }));`;
  return [
    { title: "Environment variables", code: `export DIMMER_URL=${url}\nexport DIMMER_SDK_KEY=${secret}` },
    { title: "Service code", code },
  ];
}
