import type { Level } from "@/lib/engine/level";
import { ROOT_LOGGER } from "@/lib/engine/levels/chain";
import type { LevelResult } from "@/lib/engine/types";
import type { LoggingAdapter } from "../internal/logging/adapter";
import { nameChild } from "../internal/logging/child-names";
import { overrides } from "../internal/logging/decision";
import { KnownLoggers } from "../internal/logging/known-loggers";

export interface NestAdapterOptions {
  /** A logger to put the classes under: with `shop`, `OrdersService` is `shop.OrdersService`. By default, `root`. */
  name?: string;
  /** The most names to track, 2,000 by default. Classes past it follow the top logger. */
  maxLoggers?: number;
}

export type LogMethod<Logger> = (this: Logger, ...args: unknown[]) => unknown;

/** Nest treats any last argument that is text as the context, even a stack trace or a customer's address. */
const CONTEXT = /^[\p{L}\p{N}_$][\p{L}\p{N}_$.:/ -]{0,99}$/u;

/** Two adapters on one class would each take the other's levels for the code's. */
const hooked = new WeakSet<object>();

/** In Nest a class has no logger with a level of its own: it puts its name, the context, on each line. */
export class ContextLoggers {
  readonly known: KnownLoggers;
  readonly #top: string;

  constructor(
    private readonly library: string,
    { name = ROOT_LOGGER, maxLoggers }: NestAdapterOptions,
  ) {
    this.known = new KnownLoggers(library, maxLoggers);
    this.#top = name;
  }

  /** The logger that a line with this context belongs to. It is reported the first time that it is met. */
  meet(context: unknown, codeLevel: Level | null): string {
    const top = this.#top;
    const own = typeof context === "string" && CONTEXT.test(context) && nameChild({}, { name: context }, top);
    const name = own && this.known.admits(own) ? own : top;
    if (this.known.codeLevel(name) !== codeLevel) this.known.record({ name, level: codeLevel });
    return name;
  }

  /** The logger's level for the ambient context, or undefined when the code decides. */
  levelOf(name: string, codeLevel: Level): LevelResult | undefined {
    const decision = this.known.decision(name)?.forCodeLevel(codeLevel);
    const result = decision?.current?.() ?? decision;
    return result && overrides(result) ? result : undefined;
  }

  /** An adapter that, while it is installed, has `wrap`'s methods on the class. */
  adapter<Logger, Method extends string>(
    prototype: object,
    methods: readonly Method[],
    wrap: (method: Method, original: LogMethod<Logger>) => LogMethod<Logger>,
  ): LoggingAdapter {
    const originals: Record<string, unknown> = {};
    return this.known.adapter({
      install: () => {
        if (hooked.has(prototype))
          throw new Error(`The ${this.library} loggers already follow a Dimmer client.`);
        hooked.add(prototype);
        for (const method of methods.filter((each) => each in prototype)) {
          const original = (originals[method] = Reflect.get(prototype, method) as LogMethod<Logger>);
          Reflect.set(prototype, method, wrap(method, original));
        }
      },
      uninstall() {
        Object.assign(prototype, originals);
        hooked.delete(prototype);
      },
    });
  }
}
