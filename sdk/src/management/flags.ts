import type { Json } from "@/lib/base/json";
import { contextAsJson } from "@/lib/engine/context/as-json";
import type { Reason } from "@/lib/engine/evaluation";
import type { ContextLike } from "../internal/common/context-like";
import { endpoint, type Collection, type WriteOptions } from "./collection";
import type { Http } from "./http";
import type { FeatureFlag, FeatureFlagInput } from "./resources";

export interface FlagResult {
  flag_key: string;
  variant_key: string | null;
  value: Json;
  reason: Reason;
  rule_id: string | null;
  /** What is odd about the context. Absent when nothing is. */
  warnings?: string[];
}

export interface SwitchOptions extends WriteOptions {
  /** The flag's version when it was read. If it has changed since, that is a `conflict`. A kill ignores it. */
  version?: number;
}

type Switch = (key: string, environment: string, options?: SwitchOptions) => Promise<FeatureFlag>;

export interface FlagsApi extends Collection<FeatureFlag, FeatureFlagInput> {
  enable: Switch;
  disable: Switch;
  /** Turns it on if it is off, and off if it is on. */
  toggle: Switch;
  /** Serves the safe value until `release`. It never waits for approval. */
  kill: Switch;
  release: Switch;
  /** Evaluates on the server: the named flags, or all. */
  evaluate(
    environment: string,
    request?: { flag_keys?: string[]; context?: ContextLike; distinct_id?: string },
  ): Promise<Record<string, FlagResult>>;
}

export function flagsApi(http: Http): FlagsApi {
  const { all, act } = endpoint<FeatureFlag, FeatureFlagInput>(http, "feature-flags", "feature_flag");
  const action =
    (name: string, fixed?: object): Switch =>
    (key, environment, options) =>
      act(key, name, { ...options, environment, ...fixed });
  return {
    ...all,
    enable: action("toggle", { enabled: true }),
    disable: action("toggle", { enabled: false }),
    toggle: action("toggle"),
    kill: action("kill"),
    release: action("release"),
    async evaluate(environment, body = {}) {
      const call = {
        method: "POST",
        path: ["feature-flags", "evaluate"],
        query: { environment },
        body: { ...body, context: body.context && contextAsJson(body.context) },
      } as const;
      return (await http.json<{ results: Record<string, FlagResult> }>(call, "results")).results;
    },
  };
}
