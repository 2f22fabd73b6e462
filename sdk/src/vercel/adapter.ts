import type { Adapter, ProviderData } from "flags";
import type { Context } from "@/lib/base/json";
import { withTargetingKey } from "@/lib/engine/openfeature/context";
import { createClient } from "../internal/client/create-client";
import { isClient, makeFresh, serverUrlOf } from "../internal/client/internal";
import { holdSharedClient } from "../internal/client/shared-client";
import type { DimmerClient } from "../internal/client/types";
import type { ClientOptions } from "../internal/common/options";
import { fitsDefault } from "../internal/reading/same-type";
import { flagPage, providerData } from "./explorer";

export interface DimmerAdapter {
  /** The adapter for one `flag()`. What that flag's `identify` returns is the context. */
  <Value, Entities = Context>(): Adapter<Value, Entities>;
  /** The client that all of these flags share. Closing one that was made from options leaves other adapters live. */
  client(): DimmerClient;
  /** Every flag's variants and page, for the Flags Explorer. It never rejects. A fake may leave it out. */
  getProviderData?(): Promise<ProviderData>;
}

type RealAdapter = DimmerAdapter & Required<Pick<DimmerAdapter, "getProviderData">>;

export interface DimmerAdapterOptions {
  /** Where people open the dashboard, for the explorer's links. Default: the client's first `url`. */
  dashboardUrl?: string;
}

/** Sharing would drop the options that belong to this adapter alone. */
function clientFor(options: ClientOptions): DimmerClient {
  const { logger, agent, contextProvider, onExposure, snapshot } = options;
  return (logger ?? agent ?? contextProvider ?? onExposure ?? snapshot)
    ? createClient(options)
    : holdSharedClient(options);
}

/**
 * Connects Vercel's Flags SDK to a client, or to one made from options. That one is made when the first flag is
 * read, so that a build, which imports the flags, needs no key.
 *
 * @example
 * const adapter = createDimmerAdapter({ service: "shop" });
 * export const newCheckout = flag({ key: "new-checkout", defaultValue: false, identify, adapter: adapter() });
 */
export function createDimmerAdapter(
  source: DimmerClient | ClientOptions = {},
  { dashboardUrl }: DimmerAdapterOptions = {},
): RealAdapter {
  let shared: DimmerClient | undefined;
  const client = (): DimmerClient => (shared ??= isClient(source) ? source : clientFor(source));
  const dashboard = (): string | undefined => dashboardUrl ?? serverUrlOf(source);

  const adapter = <Value, Entities>(): Adapter<Value, Entities> => ({
    origin: (key) => flagPage(dashboard(), key),
    // The Flags SDK answers an error with the flag's `defaultValue`, and logs it.
    async decide({ key, entities, defaultValue }) {
      const dimmer = client();
      await makeFresh(dimmer);
      const context =
        entities && typeof entities === "object" ? withTargetingKey(entities as Context) : undefined;
      const { value, variantKey } = dimmer.flags.evaluate(key, context);
      if (variantKey === null) {
        if (defaultValue !== undefined) return defaultValue as Value;
        throw new Error(`Dimmer has no value for the flag "${key}", and it has no defaultValue.`);
      }
      if (!fitsDefault(value, defaultValue))
        throw new TypeError(`The value of the flag "${key}" does not have the type of its defaultValue.`);
      return value as Value;
    },
  });
  return Object.assign(adapter, { client, getProviderData: () => providerData(client, dashboard()) });
}

/** The adapter for a client made from `DIMMER_URL`, `DIMMER_SDK_KEY` and `DIMMER_SERVICE`. */
export const dimmerAdapter: RealAdapter = createDimmerAdapter();
