import type { Level } from "@/lib/engine/level";
import type { LevelSource } from "@/lib/engine/types";
import type { LoggingHost } from "./host";

export interface LevelChange {
  /** The normalised name. */
  logger: string;
  level: Level;
  previousLevel: Level;
  source: LevelSource;
}

export type LevelListener = (change: LevelChange) => unknown;

export class LevelListeners {
  /**
   * By logger, with the global ones under null. Each is wrapped in an object, so that one function can subscribe
   * twice.
   */
  readonly #listeners = new Map<string | null, Set<{ listener: LevelListener }>>();
  readonly #host: LoggingHost;

  constructor(host: LoggingHost) {
    this.#host = host;
  }

  add(logger: string | null, listener: LevelListener): () => void {
    const entry = { listener };
    const entries = this.#listeners.get(logger) ?? new Set();
    this.#listeners.set(logger, entries.add(entry));
    return () => {
      if (entries.delete(entry) && entries.size === 0) this.#listeners.delete(logger);
    };
  }

  has(logger: string): boolean {
    return this.#listeners.has(logger);
  }

  notify(logger: string | null, change: LevelChange): void {
    const failed = (error: unknown): void =>
      this.#host.warn(`A level listener for "${change.logger}" threw.`, error);
    for (const { listener } of [...(this.#listeners.get(logger) ?? [])]) {
      try {
        Promise.resolve(listener(change)).catch(failed);
      } catch (error) {
        failed(error);
      }
    }
  }
}
