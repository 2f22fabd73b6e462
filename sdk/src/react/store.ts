import { sameJson, type Json } from "@/lib/core/json";
import { frozenCopy } from "../reading/frozen-copy";

export type FlagStatus =
  /** There are no values yet for this visitor. */
  | "loading"
  | "ready"
  /** The last request failed. The values stay as they were, and it is tried again. */
  | "error";

export type FlagValues = Readonly<Record<string, Json>>;

export interface FlagState {
  readonly values: ReadonlyMap<string, Json>;
  readonly status: FlagStatus;
}

/** A value that has not changed keeps its identity, so that what reads it does not render again. */
function merged(known: FlagState["values"], values: FlagValues): FlagState["values"] {
  return new Map(
    Object.entries(values).map(([key, value]) => {
      const former = known.get(key);
      return [key, former !== undefined && sameJson(former, value) ? former : frozenCopy(value)];
    }),
  );
}

export class FlagStore {
  /** What the server rendered, which a part of the page that hydrates late must see too. */
  readonly initial: FlagState;
  state: FlagState;
  private readonly listeners = new Set<() => void>();

  constructor(private seeded: FlagValues | undefined) {
    this.state = this.initial = {
      values: merged(new Map(), seeded ?? {}),
      status: seeded ? "ready" : "loading",
    };
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  set(status: FlagStatus, values?: FlagValues): void {
    this.state = { status, values: values ? merged(this.state.values, values) : this.state.values };
    for (const listener of this.listeners) listener();
  }

  /** Takes values from the page, unless they are the ones that it gave before: ours are newer than those. */
  seed(values: FlagValues | undefined): void {
    if (values && !sameJson(values, this.seeded)) this.set("ready", (this.seeded = values));
  }
}
