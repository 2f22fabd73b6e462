import type { Condition } from "@/lib/engine/conditions/condition";
import type { Level } from "@/lib/engine/level";
import type { InstanceView } from "@/lib/features/insight";

/** What the boost form holds, besides its target and the one customer. */
export interface BoostDraft {
  environment: string;
  level: Level;
  durationSeconds: number;
  service: string | null;
  instance: InstanceView | undefined;
  conditions: Condition[];
  except: string[];
  reason: string;
}

/** The draft as the server takes it. */
export function inputOf(draft: BoostDraft): Omit<BoostDraft, "instance"> & { instance?: string } {
  return { ...draft, instance: draft.instance?.instanceId };
}
