/** The least that a service needs to connect to the server at `url`. */
export function connectSnippet(url: string): string {
  return `import { createClient } from "@dimmer/sdk";

const dimmer = createClient({
  url: ${JSON.stringify(url)},
  sdkKey: process.env.DIMMER_SDK_KEY,
  service: "my-service",
});
await dimmer.initialize();`;
}
