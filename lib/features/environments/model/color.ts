import type { Environment } from "@/lib/kernel/model/environment";

export const PRODUCTION_COLOR = "#0d9488";

/** Earlier releases gave production this red, which reads as an error. */
const FORMER_PRODUCTION_COLOR = "#e11d48";

/** The colour to draw an environment in. The stored one, which the API returns, is never rewritten. */
export function shownColor({ key, color }: Pick<Environment, "key" | "color">): string {
  return key === "production" && color === FORMER_PRODUCTION_COLOR ? PRODUCTION_COLOR : color;
}
