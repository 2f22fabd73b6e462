import { and, eq } from "drizzle-orm";
import type { TestServer } from "@/test/support/server";
import { advanceSchedules } from "../advance";
import { schedules } from "../tables";

export const HOUR = 3_600_000;
export const inHours = (hours: number) => new Date(Date.now() + hours * HOUR).toISOString();

/** Steps over the server that `current` gives, which a file's tests share. */
export function scheduling(current: () => TestServer, environment = "staging") {
  const read = async (path: string) => (await current().api.get(path)).body.data?.attributes;
  const setting = async (key: string) => (await read(`feature-flags/${key}`)).environments[environment];
  const plan = (flag: string, attributes: object) => ({
    flag,
    environment,
    starts_at: inHours(1),
    ...attributes,
  });
  const schedule = async (flag: string, attributes: object): Promise<string> =>
    (await current().api.create("schedules", "schedule", plan(flag, attributes))).id;

  /** Moves the next step into the past, as the passing of time would. */
  const makeDue = (id: string, hoursAgo = 0) =>
    current()
      .runtime.database.sql.update(schedules)
      .set({ nextStepAt: new Date(Date.now() - 1 - hoursAgo * HOUR) })
      .where(and(eq(schedules.id, id), eq(schedules.status, "active")));

  return {
    plan,
    schedule,
    makeDue,
    setting,
    state: (id: string) => read(`schedules/${id}`),
    percentage: async (key: string) => (await setting(key)).rules[0].rolloutPercentage,
    /** A flag that is on, with the rule `rollout` at 0%. */
    createFlag: (key: string) =>
      current().api.create("feature-flags", "feature_flag", {
        key,
        flag_type: "boolean",
        environments: {
          [environment]: {
            enabled: true,
            rules: [{ id: "rollout", variantKey: "on", rolloutPercentage: 0 }],
          },
        },
      }),
    ramp: (flag: string, values = [1, 10, 50, 100], more: object = {}) =>
      schedule(flag, {
        field: "percentage",
        rule_id: "rollout",
        steps: values.map((value, index) => ({ value, wait: index > 0 ? "PT1H" : null })),
        ...more,
      }),
    async step(id: string, hoursAgo = 0) {
      await makeDue(id, hoursAgo);
      await advanceSchedules(current().runtime);
    },
    async editSetting(key: string, change: (setting: any) => object) {
      const flag = await read(`feature-flags/${key}`);
      const changed = { ...flag.environments[environment], ...change(flag.environments[environment]) };
      const environments = { ...flag.environments, [environment]: changed };
      return current().api.replace(`feature-flags/${key}`, "feature_flag", { ...flag, environments });
    },
    act: (path: string, action: string) => current().api.act(path, action, { environment }),
    /** What the steps did to a flag, oldest first. */
    stepsOf: async (key: string) =>
      (
        await current().api.get(
          `audit-events?filter[resource]=flag/${key}&filter[actor]=Schedule&sort=created_at`,
        )
      ).body.data.map((event: any) => event.attributes),
  };
}
