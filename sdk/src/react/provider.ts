import {
  createContext,
  createElement,
  useEffect,
  useRef,
  useState,
  type Context,
  type ReactNode,
} from "react";
import { follow, type Callbacks } from "./follow";
import { FlagStore, type DetailsByKey, type FlagValues } from "./store";

interface LiveProps extends Callbacks {
  /** The Dimmer server. */
  url: string;
  /** A client key, `pk_live_…`. */
  clientKey: string;
  /** Places the visitor in rollouts and tests. It satisfies no condition, and is ignored beside a signed context. */
  distinctId?: string | undefined;
  /** From `signContext`, on your backend. */
  signedContext?: string | undefined;
  /** From `dimmer.browserFlags`, on your backend: the values for the first render. */
  initialFlags?: FlagValues | undefined;
  /** From `dimmer.browserFlagDetails`: takes the place of `initialFlags`, for a page that calls `useFlagDetails`. */
  initialDetails?: DetailsByKey | undefined;
  offline?: false;
}

interface OfflineProps extends Partial<Omit<LiveProps, "offline">> {
  /** Serves `initialFlags` and makes no request: for tests and stories. */
  offline: true;
}

export type DimmerProviderProps = (LiveProps | OfflineProps) & { children?: ReactNode };

export const StoreContext: Context<FlagStore | null> = createContext<FlagStore | null>(null);

function initialOf({ initialFlags, initialDetails }: DimmerProviderProps): DetailsByKey | undefined {
  if (!initialFlags) return initialDetails;
  const bare = Object.entries(initialFlags).map(([key, value]) => [
    key,
    { value, variantKey: null, reason: "UNKNOWN" },
  ]);
  return { ...Object.fromEntries(bare), ...initialDetails };
}

/** Gives the hooks below it the client-visible flags, and keeps them live. */
export function DimmerProvider(props: DimmerProviderProps): ReactNode {
  const { url = "", clientKey = "", distinctId, signedContext, offline, children } = props;
  const [store] = useState(() => new FlagStore(initialOf(props)));
  const latest = useRef(props);
  const followed = useRef<string>(undefined);

  useEffect(() => {
    latest.current = props;
    if (offline) store.seed(initialOf(props));
  });

  useEffect(() => {
    if (offline) return undefined;
    const source = { url, clientKey, distinctId, signedContext };
    const visitor = JSON.stringify(source);
    const changed = followed.current !== undefined && followed.current !== visitor;
    followed.current = visitor;
    const initial = initialOf(latest.current);
    if (changed && !initial) store.set("loading");
    store.seed(initial);
    return follow(source, store, () => latest.current);
  }, [store, offline, url, clientKey, distinctId, signedContext]);

  return createElement(StoreContext.Provider, { value: store }, children);
}
