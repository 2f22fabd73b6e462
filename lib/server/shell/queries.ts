import { z } from "zod";
import { orderedEnvironments } from "@/lib/core/config/configuration";
import { latestConfiguration } from "../config/find";
import { query } from "../write/verb";

/** What every page needs: who is looking, and at which environments they can look. */
export const getShell = query({ role: "viewer", input: z.object({}) }, async ({ runtime, actor }) => ({
  viewer: { id: actor.id, name: actor.name, role: actor.role },
  environments: orderedEnvironments(await latestConfiguration(runtime)),
}));
