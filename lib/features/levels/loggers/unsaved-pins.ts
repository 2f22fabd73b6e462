import { and, eq, inArray } from "drizzle-orm";
import { inBatches, type Sql } from "@/lib/kernel/db/database";
import { loggerSources } from "../tables";

export interface Pin {
  logger: string;
  environment: string;
  until: Date;
}

/** Pins are made while a read is answered, which neither waits for the database nor fails with it. */
export class UnsavedPins {
  readonly #pins = new Map<string, Pin>();

  get size(): number {
    return this.#pins.size;
  }

  all(): Iterable<Pin> {
    return this.#pins.values();
  }

  add(pin: Pin): void {
    this.#pins.set(`${pin.environment}\0${pin.logger}`, pin);
  }

  /** Also stores those that are added meanwhile. What it fails to store stays. */
  async save(database: Sql): Promise<void> {
    for (const { environment, until } of this.#pins.values()) {
      const alike = [...this.#pins].filter(
        ([, pin]) => pin.environment === environment && pin.until.getTime() === until.getTime(),
      );
      const loggers = alike.map(([, { logger }]) => logger);
      await inBatches(loggers, (batch) =>
        database
          .update(loggerSources)
          .set({ pinnedUntil: until })
          .where(and(eq(loggerSources.environment, environment), inArray(loggerSources.logger, batch))),
      );
      for (const [key, pin] of alike) if (this.#pins.get(key) === pin) this.#pins.delete(key);
    }
  }
}
