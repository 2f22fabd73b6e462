import { z } from "zod";
import { compareText } from "@/lib/base/json";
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

/** What a picker offers: every document of a kind that may be named, without its contents. */
export const listChoices = query(
  { role: "viewer", input: z.object({ kind: z.enum(["flag", "segment", "holdout"]) }) },
  async ({ scope }, { kind }): Promise<Choice[]> =>
    [...(await latestConfiguration(scope))[kind].values()]
      .filter((document) => !("archived" in document && document.archived))
      .map((document) => ({
        key: document.key,
        name: document.name,
        ...("variants" in document && { variants: document.variants.map(({ key }) => key) }),
        ...("percentage" in document && { percentage: document.percentage }),
      }))
      .sort((a, b) => compareText(a.key, b.key)),
);
