import { useContext, useMemo, useSyncExternalStore } from "react";
import type { Json } from "@/lib/base/json";
import type { BrowserFlagDetails } from "../internal/browser/details";
import type { FlagKey } from "../internal/reading/keys";
import { fitsDefault } from "../internal/reading/same-type";
import { StoreContext } from "./provider";
import type { FlagState, FlagStatus } from "./store";

/** Renders again only when what `select` returns has changed. */
function useSelected<T>(select: (state: FlagState) => T): T {
  const store = useContext(StoreContext);
  if (!store) throw new Error("Dimmer's hooks need a <DimmerProvider> above them.");
  return useSyncExternalStore(
    store.subscribe,
    () => select(store.state),
    () => select(store.initial),
  );
}

/** A flag's value. It is the default while the flag is loading, missing or hidden, or has another type. */
export function useFeatureFlag(key: FlagKey<"boolean">, defaultValue: boolean): boolean;
export function useFeatureFlag(
  key: FlagKey<"string" | "multivariate" | "duration">,
  defaultValue: string,
): string;
export function useFeatureFlag(key: FlagKey<"numeric">, defaultValue: number): number;
export function useFeatureFlag(
  key: FlagKey<"string_list">,
  defaultValue: readonly string[],
): readonly string[];
export function useFeatureFlag<T>(key: FlagKey<"json">, defaultValue: T): T;
export function useFeatureFlag(key: FlagKey): Json | undefined;
export function useFeatureFlag(key: string, defaultValue?: unknown): unknown {
  const value = useSelected(({ flags }) => flags.get(key)?.value);
  return value !== undefined && fitsDefault(value, defaultValue) ? value : defaultValue;
}

/** The same value as `useFeatureFlag`, with its variant's key and the reason: for analytics and experiments. */
export function useFlagDetails(key: FlagKey<"boolean">, defaultValue: boolean): BrowserFlagDetails<boolean>;
export function useFlagDetails(
  key: FlagKey<"string" | "multivariate" | "duration">,
  defaultValue: string,
): BrowserFlagDetails<string>;
export function useFlagDetails(key: FlagKey<"numeric">, defaultValue: number): BrowserFlagDetails<number>;
export function useFlagDetails(
  key: FlagKey<"string_list">,
  defaultValue: readonly string[],
): BrowserFlagDetails<readonly string[]>;
export function useFlagDetails<T>(key: FlagKey<"json">, defaultValue: T): BrowserFlagDetails<T>;
export function useFlagDetails(key: FlagKey): BrowserFlagDetails<Json | undefined>;
export function useFlagDetails(key: string, defaultValue?: unknown): BrowserFlagDetails<unknown> {
  const details = useSelected(({ flags }) => flags.get(key));
  const fallback = useMemo(
    () => Object.freeze({ value: defaultValue, variantKey: null, reason: "DEFAULT" as const }),
    [defaultValue],
  );
  return details?.value !== undefined && fitsDefault(details.value, defaultValue) ? details : fallback;
}

/** The values of several flags, by key. It is the same object until one of them changes, whatever the order of `keys`. */
export function useFeatureFlags<K extends FlagKey>(
  keys: readonly K[],
): Readonly<Record<K, Json | undefined>> {
  const wanted = JSON.stringify([...new Set(keys)].sort());
  const select = useMemo(() => {
    const sorted = JSON.parse(wanted) as K[];
    let last: Record<K, Json | undefined> | undefined;
    return ({ flags }: FlagState) => {
      if (!last || sorted.some((key) => last?.[key] !== flags.get(key)?.value))
        last = Object.fromEntries(sorted.map((key) => [key, flags.get(key)?.value])) as Record<
          K,
          Json | undefined
        >;
      return Object.freeze(last);
    };
  }, [wanted]);
  return useSelected(select);
}

export function useFlagStatus(): FlagStatus {
  return useSelected(({ status }) => status);
}
