import type { ProviderData } from "flags";
import { engineOf, makeFresh } from "../internal/client/internal";
import type { DimmerClient } from "../internal/client/types";
import { messageOf } from "../internal/common/errors";

/** A flag's page in the dashboard at `address`, without any credentials that the address holds. */
export function flagPage(address: string | undefined, key: string): string | undefined {
  if (!address || !URL.canParse(address)) return undefined;
  const { origin, pathname } = new URL(address);
  return `${origin}${pathname.replace(/\/+$/, "")}/flags/${encodeURIComponent(key)}`;
}

/** Every flag with its variants. A failure becomes a hint, which the explorer shows. */
export async function providerData(
  client: () => DimmerClient,
  dashboard: string | undefined,
): Promise<ProviderData> {
  try {
    const dimmer = client();
    await makeFresh(dimmer);
    const engine = engineOf(dimmer);
    if (!engine) throw new Error("No snapshot has arrived.");
    const definitions = [...engine.flags].map(([key, { definition }]) => {
      const options = definition.variants.map(({ key: label, value }) => ({ label, value }));
      return [key, { options, origin: flagPage(dashboard, key) }];
    });
    return { definitions: Object.fromEntries(definitions), hints: [] };
  } catch (error) {
    const text = `Dimmer's flags cannot be listed. ${messageOf(error)}`;
    return { definitions: {}, hints: [{ key: "dimmer/unavailable", text }] };
  }
}
