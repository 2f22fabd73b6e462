import { z } from "zod";
import { orderedEnvironments } from "@/lib/kernel/model/configuration";
import { latestConfiguration } from "@/lib/kernel/runtime/find";
import { query } from "@/lib/kernel/write/verb";

/** What every page needs: who is looking, and at which environments they can look. */
export const getShell = query({ role: "viewer", input: z.object({}) }, async ({ scope, actor }) => ({
  viewer: { id: actor.id, name: actor.name, role: actor.role },
  environments: orderedEnvironments(await latestConfiguration(scope)),
}));
