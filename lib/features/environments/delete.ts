import { z } from "zod";
import { DimmerError } from "@/lib/base/errors";
import { flagEnvironment } from "@/lib/features/flags/model";
import { versionedTargetSchema } from "@/lib/kernel/documents/verbs";
import type { Change } from "@/lib/kernel/write/change";
import { command } from "@/lib/kernel/write/verb";

function clearSettings(change: Change, environment: string): void {
  for (const kind of ["flag", "logger", "group"] as const) {
    for (const document of change.base[kind].values()) {
      if (!Object.hasOwn(document.environments, environment)) continue;
      if ("variants" in document && flagEnvironment(document, environment).killSwitch)
        throw new DimmerError(
          "conflict",
          `Flag "${document.key}" is killed in ${environment}: release it first.`,
        );
      const { [environment]: _gone, ...environments } = document.environments;
      change.put(kind, { ...document, environments } as typeof document);
    }
  }
  for (const boost of change.base.boost.values())
    if (boost.environment === environment) change.remove("boost", boost.key);
}

export const deleteEnvironment = command(
  {
    role: "admin",
    input: versionedTargetSchema.extend({
      /** Also removes what flags, loggers and groups set in it, which otherwise keeps it in use. */
      withSettings: z.boolean().nullish(),
    }),
  },
  (change, { id, version, withSettings }) => {
    const { key } = change.find("environment", id, version);
    change.remove("environment", key);
    if (withSettings) clearSettings(change, key);
  },
);
