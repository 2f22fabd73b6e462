import { z } from "zod";
import { notFound } from "@/lib/base/errors";
import { keySchema } from "@/lib/base/schema/common";
import { applyEdits, declarationOf, emptyConfiguration } from "@/lib/kernel/model/configuration";
import { projectSnapshot } from "@/lib/kernel/model/project";
import { latestConfiguration } from "@/lib/kernel/runtime/find";
import { query } from "@/lib/kernel/write/verb";

const NAMED_KINDS = ["flag", "segment", "holdout"] as const;
const namedSchema = z.object({ kind: z.enum(NAMED_KINDS), key: z.string() });

/**
 * The part of an environment's snapshot that it takes to evaluate `roots`: they, and all that they name in turn.
 * `reached` lists these as `KIND/KEY`, even one that does not exist, since creating it would change the answer.
 */
export const getDependencies = query(
  { role: "viewer", input: z.object({ environment: keySchema, roots: z.array(namedSchema) }) },
  async ({ scope }, { environment, roots }) => {
    const configuration = await latestConfiguration(scope);
    if (!configuration.environment.has(environment)) throw notFound("environment", environment);
    const { kinds } = configuration;
    const reached = new Map(roots.map((root) => [`${root.kind}/${root.key}`, root]));
    const found = [];
    for (const { kind, key } of reached.values()) {
      const document = configuration[kind].get(key);
      if (!document) continue;
      found.push({ kind, key, after: document });
      for (const named of declarationOf(kinds, kind).references(document)) {
        const namedKind = NAMED_KINDS.find((one) => one === named.kind);
        if (namedKind && (named.environment ?? environment) === environment)
          reached.set(`${namedKind}/${named.key}`, { kind: namedKind, key: named.key });
      }
    }
    return {
      content: projectSnapshot(applyEdits(emptyConfiguration(kinds), found), environment),
      reached: [...reached.keys()],
    };
  },
);
