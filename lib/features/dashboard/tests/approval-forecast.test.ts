import { afterAll, beforeAll, expect, test } from "vitest";
import * as flags from "@/lib/features/flags";
import * as history from "@/lib/features/history";
import * as levels from "@/lib/features/levels";
import * as schedules from "@/lib/features/schedules";
import * as transfer from "@/lib/features/transfer";
import { startTestServer, type TestServer } from "@/test/support/server";
import { forecastApproval } from "../approval-forecast";

const VERBS = { ...flags, ...history, ...levels, ...schedules, ...transfer };
const environment = "production";
const conditions = (key: string) => [{ attribute: "user.key", operator: "eq", value: key }];
const importOf = (file: object) => ({ content: JSON.stringify({ dimmer: 1, ...file }) });

let server: TestServer;
const write = (verb: string, input: object) => VERBS[verb](server.as("editor"), input);
const forecast = async (verb: any, input: unknown) =>
  (await forecastApproval(server.as("editor"), { verb, input })).waitsIn;
const made: Record<string, string> = {};

beforeAll(async () => {
  server = await startTestServer();
  for (const key of ["used", "unused"]) {
    await write("createSegment", { key, conditions: conditions("u1") });
    await write("createHoldout", { key, percentage: 5 });
  }
  const rules = [{ id: "r", conditions: [{ operator: "in_cohort", value: "used" }], variantKey: "on" }];
  const environments = { production: { enabled: true, holdoutId: "used", rules } };
  await write("createFlag", { key: "live", type: "boolean", environments });
  for (const key of ["archived", "killed", "released"]) await write("createFlag", { key, type: "boolean" });
  await write("archiveFlag", { id: "archived" });
  made.kill = (await write("killFlag", { id: "killed", environment })).receipt.auditEventId;
  await write("killFlag", { id: "released", environment });
  made.release = (await write("releaseFlag", { id: "released", environment })).receipt.auditEventId;
  await write("createGroup", { key: "loud", level: "DEBUG" });
  await write("createGroup", { key: "plain" });
  await write("createLogger", { key: "app", level: "WARN" });
  made.schedule = (await write("createSchedule", later(environment))).value.id;
  await write("pauseSchedule", { id: made.schedule });
  await server.api.replace("environments/production", "environment", { protected: true });
});
afterAll(() => server.close());

function later(environment: string) {
  const startsAt = new Date(Date.now() + 3_600_000).toISOString();
  return { flag: "live", environment, startsAt, field: "enabled", steps: [{ value: false }] };
}
const edit = (field: string, before: unknown, after: unknown) => ({
  id: "live",
  draft: [{ field, before, after }],
});
const app = { kind: "logger", key: "app" };

test.each<[string, boolean, () => object]>([
  ["toggleFlag", true, () => ({ id: "live", environment })],
  ["toggleFlag", false, () => ({ id: "live", environment: "staging" })],
  ["saveFlagDraft", true, () => edit("clientVisible", false, true)],
  ["saveFlagDraft", false, () => edit("owner", "", "web")],
  ["createFlag", true, () => ({ key: "on", type: "boolean", defaultVariantKey: "on" })],
  ["createFlag", false, () => ({ key: "dormant", type: "boolean" })],
  ["duplicateFlag", true, () => ({ id: "live", key: "copy" })],
  ["archiveFlag", true, () => ({ id: "live" })],
  ["restoreFlag", true, () => ({ id: "archived" })],
  ["deleteFlag", true, () => ({ id: "live" })],
  ["deleteFlag", false, () => ({ id: "archived" })],
  ["releaseFlag", true, () => ({ id: "killed", environment })],
  ["undoEvent", true, () => ({ id: made.kill })],
  ["undoEvent", false, () => ({ id: made.release })],
  ["replaceSegment", true, () => ({ id: "used", conditions: conditions("u2") })],
  ["replaceSegment", false, () => ({ id: "unused", conditions: conditions("u2") })],
  ["replaceHoldout", true, () => ({ id: "used", percentage: 6 })],
  ["replaceHoldout", false, () => ({ id: "unused", percentage: 6 })],
  ["setLevel", true, () => ({ ...app, environment: null, level: "DEBUG" })],
  ["setLevel", false, () => ({ ...app, environment: "staging", level: "DEBUG" })],
  [
    "setLevelRules",
    true,
    () => ({ ...app, environment, rules: [{ conditions: conditions("u1"), level: "DEBUG" }] }),
  ],
  ["moveLoggers", true, () => ({ loggers: ["app"], group: "loud" })],
  ["deleteLoggers", true, () => ({ loggers: ["app"] })],
  ["updateGroup", true, () => ({ id: "plain", name: "plain", parent: "loud" })],
  ["deleteGroup", true, () => ({ id: "loud" })],
  ["applyReviewedImport", true, () => importOf({ holdouts: [{ key: "used", percentage: 9 }] })],
  ["applyReviewedImport", false, () => importOf({ holdouts: [{ key: "new", percentage: 9 }] })],
  ["createSchedule", true, () => later(environment)],
  ["createSchedule", false, () => later("staging")],
  ["resumeSchedule", true, () => ({ id: made.schedule })],
])("%s waits: %s, as forecast", async (verb, waits, input) => {
  const { revision } = server.runtime.head.current();
  const waitsIn = await forecast(verb, input());
  expect(server.runtime.head.current().revision).toBe(revision);
  const { receipt } = await write(verb, input());
  expect([waitsIn, receipt.changeRequestId !== null]).toEqual([waits ? [environment] : [], waits]);
});

test("a write that would be refused is refused in the forecast too", async () => {
  await expect(forecast("toggleFlag", { id: "absent", environment })).rejects.toMatchObject({
    code: "not_found",
  });
  for (const verb of ["toggleFlag", "createSchedule", "resumeSchedule", "constructor"])
    await expect(forecast(verb, null)).rejects.toMatchObject({ code: "invalid" });
});
