import { z } from "zod";
import { invalid } from "@/lib/core/errors";
import { ROLES } from "@/lib/core/roles";
import { nameSchema } from "@/lib/core/schema/common";
import { apiKeys } from "@/lib/db/schema";
import { command } from "../write/verb";
import { hashSecret, newSecret } from "./secret";

// PLACEHOLDER: enough for the test harness.
export const createKey = command(
  {
    role: "admin",
    input: z.object({
      name: nameSchema,
      type: z.enum(["API", "SDK", "CLIENT"]),
      environment: z.string().nullish(),
      role: z.enum(ROLES).nullish(),
    }),
  },
  async (change, input) => {
    if (input.type !== "API" && !change.configuration.environment.has(input.environment ?? ""))
      throw invalid(["environment"], "Name an environment.");
    const id = crypto.randomUUID();
    const secret = newSecret(input.type);
    await change.tx.insert(apiKeys).values({
      ...input,
      id,
      secretHash: hashSecret(secret),
      lastFour: secret.slice(-4),
      createdBy: change.actor.userId,
    });
    change.record({ kind: "api_key", key: id, verb: "created", after: input });
    return { id, secret };
  },
);
