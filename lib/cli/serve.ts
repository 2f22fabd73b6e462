import { FEATURES } from "@/lib/features";
import { setupLink } from "@/lib/features/access";
import { startServer } from "@/lib/http/server";
import { PACKAGE_ROOT } from "./package-root";

export async function serve(options: { dev?: boolean; apiOnly?: boolean }): Promise<void> {
  const dashboard = options.apiOnly ? "off" : options.dev ? "development" : "production";
  const { runtime, close } = await startServer({
    features: FEATURES,
    variables: process.env,
    packageRoot: PACKAGE_ROOT,
    dashboard,
  });

  for (const signal of ["SIGINT", "SIGTERM"])
    process.on(signal, () => void close().then(() => process.exit(0)));

  const link = options.apiOnly ? null : await setupLink(runtime);
  console.log(`Dimmer is running at ${runtime.settings.url}`);
  if (link) console.log(`Create the first admin with this one-time link: ${link}`);
}
