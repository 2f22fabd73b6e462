import { handled, messageOf } from "./errors";
import type { SdkLogger } from "./options";

/** Flag keys may be built from users' input, so the number of remembered messages needs a limit. */
const MAX_REMEMBERED_WARNINGS = 1_000;

const CONSOLE: SdkLogger = {
  warn: (message) => console.warn(message),
  error: (message) => console.error(message),
};

/** The SDK's own messages, and its guard around the user's code. Nothing here throws. */
export class Diagnostics {
  private readonly warned = new Set<string>();

  constructor(private readonly logger: SdkLogger = CONSOLE) {}

  log(level: keyof SdkLogger, message: string, cause?: unknown): void {
    try {
      const line = `[dimmer] ${message}${cause === undefined ? "" : ` (${messageOf(cause)})`}`;
      const result = this.logger[level]?.(line);
      if (result instanceof Promise) handled(result);
    } catch {
      // A broken logger leaves nowhere to say so.
    }
  }

  warnOnce(message: string, cause?: unknown): void {
    if (this.warned.has(message) || this.warned.size >= MAX_REMEMBERED_WARNINGS) return;
    this.warned.add(message);
    this.log("warn", message, cause);
  }

  /** Runs the user's code. If it throws or rejects, `failure` is logged once. */
  guard<T>(failure: string, run: () => T): T | undefined {
    try {
      const result = run();
      if (result instanceof Promise) result.catch((cause) => this.warnOnce(failure, cause));
      return result;
    } catch (cause) {
      this.warnOnce(failure, cause);
      return undefined;
    }
  }
}
