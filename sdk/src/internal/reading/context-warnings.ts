import {
  describeWarning,
  type WarningKind,
  type WarningListener,
  type WarningSubject,
} from "@/lib/engine/context/warnings";
import type { Diagnostics } from "../common/diagnostics";

/** Enough for any real mistake, and it leaves room for the SDK's other warnings. */
const MAX_WARNINGS = 100;
const MAX_SUBJECTS = 10_000;

/** Warns once about each problem with contexts, however many flags and reads run into it. */
export class ContextWarnings {
  private readonly logged = new Set<string>();
  /** A warning may come with every read, so its message is built only the first time. */
  private readonly seen = new Map<WarningKind, Set<WarningSubject>>();

  constructor(private readonly diagnostics: Diagnostics) {}

  /** `where` completes "First seen in ...". */
  listener(where?: string): WarningListener {
    return (kind, subject) => {
      const subjects = this.seen.get(kind) ?? new Set();
      if (subjects.has(subject)) return;
      if (subjects.size >= MAX_SUBJECTS) subjects.clear();
      this.seen.set(kind, subjects.add(subject));
      this.say(describeWarning(kind, subject), where);
    };
  }

  say(warning: string, where?: string): void {
    if (this.logged.has(warning) || this.logged.size >= MAX_WARNINGS) return;
    this.logged.add(warning);
    this.diagnostics.log("warn", where === undefined ? warning : `${warning} First seen in ${where}.`);
  }
}
