import { sameJson, type Json } from "@/lib/base/json";
import type { BrowserFlagDetails } from "../internal/browser/details";
import { frozenCopy } from "../internal/reading/frozen-copy";

export type FlagStatus =
  /** There are no values yet for this visitor. */
  | "loading"
  | "ready"
  /** The last request failed. The values stay as they were, and it is tried again. */
  | "error";

export type FlagValues = Readonly<Record<string, Json>>;

export type DetailsByKey = Readonly<Record<string, BrowserFlagDetails>>;

export interface FlagState {
  readonly flags: ReadonlyMap<string, BrowserFlagDetails>;
  readonly status: FlagStatus;
}

/** What has not changed keeps its identity, so that what reads it does not render again. */
function merged(known: FlagState["flags"], flags: DetailsByKey): FlagState["flags"] {
  return new Map(
    Object.entries(flags).map(([key, details]) => {
      const former = known.get(key);
      if (!former || !sameJson(former.value, details.value)) return [key, frozenCopy(details)];
      return [key, sameJson(former, details) ? former : Object.freeze({ ...details, value: former.value })];
    }),
  );
}

export class FlagStore {
  /** What the server rendered, which a part of the page that hydrates late must see too. */
  readonly initial: FlagState;
  state: FlagState;
  private readonly listeners = new Set<() => void>();

  constructor(private seeded: DetailsByKey | undefined) {
    this.state = this.initial = {
      flags: merged(new Map(), seeded ?? {}),
      status: seeded ? "ready" : "loading",
    };
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  set(status: FlagStatus, flags?: DetailsByKey): void {
    this.state = { status, flags: flags ? merged(this.state.flags, flags) : this.state.flags };
    for (const listener of this.listeners) listener();
  }

  /** Takes values from the page, unless they are the ones that it gave before: ours are newer than those. */
  seed(flags: DetailsByKey | undefined): void {
    if (flags && !sameJson(flags, this.seeded)) this.set("ready", (this.seeded = flags));
  }
}
