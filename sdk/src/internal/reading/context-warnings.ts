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

/** Says once what is odd about contexts, however many flags and reads meet it. */
export class ContextWarnings {
  private readonly said = new Set<string>();
  /** Spares a doubt that comes with every read the making of its message. */
  private readonly met = new Map<WarningKind, Set<WarningSubject>>();

  constructor(private readonly diagnostics: Diagnostics) {}

  /** `where` completes "First seen in ...". */
  listener(where?: string): WarningListener {
    return (kind, subject) => {
      const subjects = this.met.get(kind) ?? new Set();
      if (subjects.has(subject)) return;
      if (subjects.size >= MAX_SUBJECTS) subjects.clear();
      this.met.set(kind, subjects.add(subject));
      this.say(describeWarning(kind, subject), where);
    };
  }

  say(warning: string, where?: string): void {
    if (this.said.has(warning) || this.said.size >= MAX_WARNINGS) return;
    this.said.add(warning);
    this.diagnostics.log("warn", where === undefined ? warning : `${warning} First seen in ${where}.`);
  }
}
