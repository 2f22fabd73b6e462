import type { Json } from "@/lib/base/json";
import type { OpenFeatureReason } from "@/lib/engine/openfeature/resolution";

/** What a browser is told of a flag. The reason is OpenFeature's, which gives no rule away. */
export interface BrowserFlagDetails<T = Json> {
  readonly value: T;
  /** Null where the value is the code's default, or came without details. */
  readonly variantKey: string | null;
  /** `DEFAULT` where the value is the code's default. */
  readonly reason: OpenFeatureReason | "DEFAULT";
}
