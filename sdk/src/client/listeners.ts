import type { Diagnostics } from "./diagnostics";
import { messageOf } from "./errors";

/** Listeners of one event. One that throws or rejects disturbs neither the others nor the client. */
export class Listeners<Args extends unknown[]> {
  private readonly subscriptions = new Set<{ listener: (...args: Args) => unknown }>();

  constructor(private readonly diagnostics: Diagnostics) {}

  get size(): number {
    return this.subscriptions.size;
  }

  add(listener: (...args: Args) => unknown): () => void {
    const subscription = { listener };
    this.subscriptions.add(subscription);
    return () => void this.subscriptions.delete(subscription);
  }

  emit(...args: Args): void {
    // A copy, so that a listener which subscribes again is not called for ever.
    for (const subscription of [...this.subscriptions]) {
      if (!this.subscriptions.has(subscription)) continue;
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
