import { z } from "zod";
import { compareText } from "@/lib/base/json";
import type { Configuration } from "@/lib/kernel/model/configuration";
import { latestConfiguration } from "@/lib/kernel/runtime/find";
import { query } from "@/lib/kernel/write/verb";

export interface Choice {
  key: string;
  name: string;
  /** A flag's variant keys. */
  variants?: string[];
  /** A holdout's size. */
  percentage?: number;
}

const CHOICES = {
  flag: ({ flag }) =>
    [...flag.values()]
      .filter(({ archived }) => !archived)
      .map(({ key, name, variants }) => ({ key, name, variants: variants.map((variant) => variant.key) })),
  segment: ({ segment }) => [...segment.values()].map(({ key, name }) => ({ key, name })),
  holdout: ({ holdout }) =>
    [...holdout.values()].map(({ key, name, percentage }) => ({ key, name, percentage })),
} satisfies Record<string, (configuration: Configuration) => Choice[]>;

/** What a picker offers: every document of a kind that may be named, without its contents. */
export const listChoices = query(
  { role: "viewer", input: z.object({ kind: z.enum(["flag", "segment", "holdout"]) }) },
  async ({ scope }, { kind }): Promise<Choice[]> =>
    CHOICES[kind](await latestConfiguration(scope)).sort((a, b) => compareText(a.key, b.key)),
);
