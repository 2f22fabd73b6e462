import { isRecord, type Context } from "@/lib/base/json";
import type { Evaluation } from "@/lib/engine/evaluation";
import { MISSING } from "@/lib/engine/flags/results";
import type { ContextLike } from "../common/context-like";
import type { ContextSource } from "../common/contexts";
import { DimmerClientError, handled, messageOf } from "../common/errors";
import type { Settings } from "../common/settings";
import type { ServerApi } from "../http/server-api";
import { parseJson } from "../store/format";
import type { SnapshotStore } from "../store/store";
import { publicJson } from "../telemetry/private-attributes";
import type { ContextWarnings } from "./context-warnings";
import { frozenCopy } from "./frozen-copy";
import type { FlagKey } from "./keys";

const MAX_CACHED_ANSWERS = 1_000;

/**
 * Asks the server to evaluate, for a process too short-lived to be worth a snapshot: it needs no `initialize()`.
 * Private attributes are left out, so rules do not see them. A call rejects if no server answers.
 */
export interface RemoteFlags {
  evaluate(key: FlagKey, context?: ContextLike): Promise<Evaluation>;
  /** Every flag, or those in `keys`, in one request. */
  evaluateAll(
    context?: ContextLike,
    keys?: readonly FlagKey[],
  ): Promise<Readonly<Record<string, Evaluation>>>;
}

type Answer = Readonly<Record<string, Evaluation>>;

function parseAnswer(text: string, warnings: ContextWarnings): Answer {
  const body = parseJson(text, "The server's evaluation");
  if (!isRecord(body) || !isRecord(body.results)) {
    throw new DimmerClientError("unavailable", "The server's evaluation has no results.");
  }
  const entries = Object.entries(body.results).map(([key, result]) => {
    const {
      variant_key = null,
      value = null,
      reason = "missing",
      rule_id = null,
      warnings: said,
    } = isRecord(result) ? result : {};
    if (Array.isArray(said)) for (const warning of said) warnings.say(String(warning), `the flag "${key}"`);
    return [key, { variantKey: variant_key, value, reason, ruleId: rule_id }];
  });
  return frozenCopy(Object.fromEntries(entries));
}

export class RemoteEvaluator {
  hits = 0;
  misses = 0;
  /** Holds promises, so that the same question asked twice at once is sent once. Oldest first. */
  private readonly cache = new Map<string, { answer: Promise<Answer>; expiresAt: number }>();

  constructor(
    private readonly server: Pick<ServerApi, "post"> | null,
    store: SnapshotStore,
    private readonly settings: Settings,
    private readonly warnings: ContextWarnings,
  ) {
    store.engineChanges.add(() => this.cache.clear());
  }

  within(contextSource: ContextSource): RemoteFlags {
    return {
      evaluate: (key, context) =>
        handled(
          this.ask(contextSource, context, [key]).then(
            (answer) => (Object.hasOwn(answer, key) && answer[key]) || MISSING,
          ),
        ),
      evaluateAll: (context, keys) => handled(this.ask(contextSource, context, keys)),
    };
  }

  private async ask(
    contextSource: ContextSource,
    own: Context | undefined,
    keys: readonly string[] | undefined,
  ): Promise<Answer> {
    if (!this.server) throw new DimmerClientError("configuration", "Remote evaluation needs a server.");
    const context = this.serialise(contextSource, own);
    const question = `${JSON.stringify(keys)} ${context}`;
    const cached = this.cache.get(question);
    if (cached && cached.expiresAt > performance.now()) {
      this.hits += 1;
      return cached.answer;
    }
    this.misses += 1;
    const body = { flag_keys: keys, context: JSON.parse(context) };
    const answer = this.server
      .post("/api/v1/feature-flags/evaluate", body, { awaited: true, preferLive: true })
      .then((text) => parseAnswer(text, this.warnings));
    if (this.settings.remoteCacheMs > 0) this.remember(question, answer);
    return answer;
  }

  private serialise(contextSource: ContextSource, own: Context | undefined): string {
    try {
      return publicJson(contextSource.resolve(own), this.settings.privateAttributes);
    } catch (cause) {
      throw new DimmerClientError("configuration", `The context cannot be sent: ${messageOf(cause)}`, {
        cause,
      });
    }
  }

  private remember(question: string, answer: Promise<Answer>): void {
    const { cache } = this;
    cache.delete(question);
    cache.set(question, { answer, expiresAt: performance.now() + this.settings.remoteCacheMs });
    const [oldest] = cache.keys();
    if (oldest !== undefined && cache.size > MAX_CACHED_ANSWERS) cache.delete(oldest);
    answer.catch(() => cache.get(question)?.answer === answer && cache.delete(question));
  }
}
