import { mergeProviderData } from "flags";
import { createFlagsDiscoveryEndpoint, getProviderData } from "flags/next";
import { adapter, newCheckout } from "../../../../lib/flags";

export const GET = createFlagsDiscoveryEndpoint(() =>
  mergeProviderData([getProviderData({ newCheckout }), adapter.getProviderData()]),
);
