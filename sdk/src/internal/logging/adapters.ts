import type { AdapterHook, DiscoveredLogger, LoggingAdapter } from "./adapter";
import { AUTOMATIC_LIBRARIES, findLoaded } from "./auto-load";
import type { LoggingHost } from "./host";
import type { LoggerTracker } from "./tracker";

/** Installs and removes adapters, and keeps their failures from the service. */
export class Adapters {
  readonly #explicit = new Set<LoggingAdapter>();
  readonly #automatic = new Map<string, LoggingAdapter>();
  readonly #installed = new Set<LoggingAdapter>();
  readonly #warnings = new Set<string>();
  readonly #host: LoggingHost;
  readonly #tracker: LoggerTracker;
  #running = false;

  constructor(host: LoggingHost, tracker: LoggerTracker) {
    this.#host = host;
    this.#tracker = tracker;
  }

  register(adapter: LoggingAdapter): void {
    this.#explicit.add(adapter);
    const automatic = this.#automatic.get(adapter.name);
    if (automatic) this.#uninstall(automatic);
    if (this.#running) this.#install(adapter);
  }

  start(): void {
    this.#running = true;
    for (const adapter of this.#explicit) this.#install(adapter);
  }

  loadAutomatic(): void {
    const covered = new Set([...this.#explicit, ...this.#automatic.values()].map(({ name }) => name));
    for (const library of AUTOMATIC_LIBRARIES.filter(({ name }) => !covered.has(name))) {
      this.#guard(library.name, () => {
        const exported = findLoaded(library);
        if (!exported) return;
        const adapter = library.adapt(exported);
        this.#automatic.set(library.name, adapter);
        this.#install(adapter);
      });
    }
  }

  stop(): void {
    this.#running = false;
    for (const adapter of this.#installed) this.#uninstall(adapter);
  }

  #install(adapter: LoggingAdapter): void {
    if (this.#installed.has(adapter)) return;
    const found = (logger: DiscoveredLogger): void => {
      if (this.#installed.has(adapter)) this.#guard(adapter.name, () => this.#tracker.add(adapter, logger));
    };
    const hook: AdapterHook = Object.assign(found, { warn: (message: string) => this.#warnOnce(message) });
    this.#installed.add(adapter);
    if (this.#guard(adapter.name, () => adapter.installHook(hook))) {
      this.#guard(adapter.name, () => [...adapter.discover()].forEach(found));
    } else {
      this.#installed.delete(adapter);
    }
  }

  #uninstall(adapter: LoggingAdapter): void {
    if (!this.#installed.delete(adapter)) return;
    this.#tracker.release(adapter);
    this.#guard(adapter.name, () => adapter.uninstallHook());
  }

  #guard(library: string, step: () => void): boolean {
    try {
      step();
      return true;
    } catch (error) {
      this.#warnOnce(`The ${library} adapter failed.`, error);
      return false;
    }
  }

  #warnOnce(message: string, cause?: unknown): void {
    if (this.#warnings.has(message)) return;
    this.#warnings.add(message);
    this.#host.warn(message, cause);
  }
}
