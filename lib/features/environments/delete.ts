import { z } from "zod";
import { versionedTargetSchema } from "@/lib/kernel/documents/verbs";
import { declarationOf, kindNames } from "@/lib/kernel/model/configuration";
import type { Change } from "@/lib/kernel/write/change";
import { command } from "@/lib/kernel/write/verb";

function clearSettings(change: Change, environment: string): void {
  const { kinds } = change.base;
  for (const kind of kindNames(kinds)) {
    for (const document of change.base[kind].values()) {
      const left = declarationOf(kinds, kind).withoutEnvironment(document, environment);
      if (!left) change.remove(kind, document.key);
      else if (left !== document) change.put(kind, left);
    }
  }
}

export const deleteEnvironment = command(
  {
    role: "admin",
    input: versionedTargetSchema.extend({
      /** Also removes other documents' settings for the environment, which would otherwise block the deletion. */
      withSettings: z.boolean().nullish(),
    }),
  },
  (change, { id, version, withSettings }) => {
    const { key } = change.find("environment", id, version);
    change.remove("environment", key);
    if (withSettings) clearSettings(change, key);
  },
);
