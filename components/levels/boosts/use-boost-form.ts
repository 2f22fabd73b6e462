import { useSyncExternalStore } from "react";
import type { BoostForm } from "./boost-form";

interface Loading {
  Form?: typeof BoostForm;
  /** Its code could not be loaded, as when an upgrade has replaced it. */
  missing?: true;
}

const NOT_YET: Loading = {};

let state = NOT_YET;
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

/** The boost form is heavy, so it is fetched when someone reaches for it. */
export function loadBoostForm(): void {
  started ??= import("./boost-form").then(
    (module) => settle({ Form: module.BoostForm }),
    () => settle({ missing: true }),
  );
}

export function useBoostForm(): Loading {
  return useSyncExternalStore(
    subscribe,
    () => state,
    () => NOT_YET,
  );
}
