import { useEffect, useSyncExternalStore } from "react";
import type { BoostForm } from "./boost-form";

/** `missing`: its code could not be loaded, as when an upgrade has replaced it. */
type Loading = typeof BoostForm | "loading" | "missing";

let state: Loading = "loading";
const listeners = new Set<() => void>();

function settle(next: Loading): void {
  state = next;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

let started: Promise<void> | undefined;

function load(): void {
  started ??= import("./boost-form").then(
    (module) => settle(module.BoostForm),
    () => settle("missing"),
  );
}

/** The boost form, which is heavy. It is fetched once the page has loaded, so that it is there before it is needed. */
export function useBoostForm(): Loading {
  useEffect(() => {
    if (document.readyState === "complete") return load();
    addEventListener("load", load);
    return () => removeEventListener("load", load);
  }, []);
  return useSyncExternalStore(
    subscribe,
    () => state,
    () => "loading",
  );
}
