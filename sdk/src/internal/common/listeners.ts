import type { Diagnostics } from "./diagnostics";
import { messageOf } from "./errors";

/** Listeners of one event. One that throws or rejects disturbs neither the others nor the client. */
export class Listeners<Args extends unknown[]> {
  /** Replaced and never changed, so that a listener which subscribes again is not called for ever. */
  private subscriptions: readonly { listener: (...args: Args) => unknown; active: boolean }[] = [];

  constructor(private readonly diagnostics: Diagnostics) {}

  get size(): number {
    return this.subscriptions.length;
  }

  add(listener: (...args: Args) => unknown): () => void {
    const subscription = { listener, active: true };
    this.subscriptions = [...this.subscriptions, subscription];
    return () => {
      subscription.active = false;
      this.subscriptions = this.subscriptions.filter(({ active }) => active);
    };
  }

  emit(...args: Args): void {
    for (const subscription of this.subscriptions) {
      if (!subscription.active) continue;
      try {
        const result = subscription.listener(...args);
        if (result instanceof Promise) result.catch((cause) => this.report(cause));
      } catch (cause) {
        this.report(cause);
      }
    }
  }

  private report(cause: unknown): void {
    this.diagnostics.log("error", `A listener failed: ${messageOf(cause)}`);
  }
}
