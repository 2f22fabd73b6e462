import { compareText, type Json } from "@/lib/base/json";
import type { Evaluation } from "@/lib/engine/evaluation";
import { flagMetadata, openFeatureReason } from "@/lib/engine/openfeature/resolution";
import type { SnapshotFlag } from "@/lib/engine/snapshot/snapshot";
import type { CompiledFlag, Engine } from "@/lib/engine/types";
import type { KeyIdentity } from "@/lib/http/router/keys";

/** Python's provider takes `0` only as an integer and `0.0` only as a float, so a flag's numbers must all be one or the other. */
function valueJson(value: Json, { variants, floatValues }: SnapshotFlag): string {
  const text = JSON.stringify(value);
  const needsPoint =
    /^-?\d+$/.test(text) &&
    (floatValues ||
      variants.some((variant) => typeof variant.value === "number" && !Number.isInteger(variant.value)));
  return needsPoint ? `${text}.0` : text;
}

/** What one type of key is shown. Its caches are keyed by immutable objects, so they never go out of date. */
export class Audience {
  private readonly lists = new WeakMap<Engine, readonly CompiledFlag[]>();
  private readonly answers = new WeakMap<Evaluation, string>();

  constructor(readonly isPublic: boolean) {}

  /** A hidden flag is as good as missing. */
  flag(engine: Engine, key: string): CompiledFlag | undefined {
    const flag = engine.flags.get(key);
    return this.isPublic && !flag?.definition.clientVisible ? undefined : flag;
  }

  /** By key, so that every node gives the same bytes. */
  flags(engine: Engine): readonly CompiledFlag[] {
    let flags = this.lists.get(engine);
    if (!flags) {
      flags = [...engine.flags.keys()].sort(compareText).flatMap((key) => this.flag(engine, key) ?? []);
      this.lists.set(engine, flags);
    }
    return flags;
  }

  /** An evaluation as OFREP's JSON. A compiled flag has a fixed set of results, so each is serialised once. */
  answer({ definition }: CompiledFlag, evaluation: Evaluation): string {
    const { key } = definition;
    const { value, variantKey } = evaluation;
    if (variantKey === null) return JSON.stringify({ key, reason: "UNKNOWN" });
    let answer = this.answers.get(evaluation);
    if (answer === undefined) {
      const reason = openFeatureReason(evaluation, definition);
      const metadata = this.isPublic ? undefined : flagMetadata(evaluation);
      const rest = JSON.stringify({ reason, variant: variantKey, metadata }).slice(1);
      answer = `{"key":${JSON.stringify(key)},"value":${valueJson(value, definition)},${rest}`;
      this.answers.set(evaluation, answer);
    }
    return answer;
  }
}

const SERVICES = new Audience(false);
const BROWSERS = new Audience(true);

export function audienceOf({ type }: KeyIdentity): Audience {
  return type === "SDK" ? SERVICES : BROWSERS;
}
